# TCP over five hops of 111 km at 10 Gbit/s.
name: hops
duration: 17s
radios:
  link: {kind: directional, range: 150km, rate: 10Gbps, queue: 10000}
  adsb: {kind: omni}
nodes:
  - {generate: grid, count: 6, columns: 6, area: {width: 667km, height: 1m}}
network: {routing: tag, mtu: 1400B}
apps:
  - {node: n6, run: iperf3 --server}
  - {name: iperf, node: n1, start: 1s, run: "for i in 1 2 3; do iperf3 --client n6 --time 4 --format m; done"}
