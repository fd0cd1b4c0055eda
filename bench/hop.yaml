# ping and then TCP over one hop of 111 km at 10 Gbit/s.
name: hop
duration: 25s
radios:
  air: {kind: omni, range: 200km, rate: 10Gbps, queue: 10000}
nodes:
  - {id: a, at: {lat: 40, lon: -100, alt: 10km}}
  - {id: b, at: {lat: 41, lon: -100, alt: 10km}}
network: {routing: direct, mtu: 1400B}
apps:
  - {node: b, run: iperf3 --server}
  - {name: iperf, node: a, start: 1s, run: "for i in 1 2 3; do iperf3 --client b --time 4 --format m; done"}
  - {name: ping, node: a, start: 17s, run: ping -c 500 -i 0.01 b}
