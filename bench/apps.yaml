# ping and then one TCP flow over five still hops of 150 km.
name: apps
duration: 36s
radios:
  link: {kind: directional, range: 200km, rate: 10Mbps}
  adsb: {kind: omni}
nodes:
  - {id: a, at: {x: 0km, y: 0km, alt: 10km}}
  - {id: b, at: {x: 150km, y: 0km, alt: 10km}}
  - {id: c, at: {x: 300km, y: 0km, alt: 10km}}
  - {id: d, at: {x: 450km, y: 0km, alt: 10km}}
  - {id: e, at: {x: 600km, y: 0km, alt: 10km}}
  - {id: f, at: {x: 750km, y: 0km, alt: 10km}}
network: {routing: tag}
apps:
  - {node: f, run: iperf3 --server --one-off}
  - {name: ping, node: a, start: 1s, run: ping -c 200 -i 0.05 f}
  - {name: iperf, node: a, start: 13s, run: iperf3 --client f --time 20 --format k --congestion cubic}
