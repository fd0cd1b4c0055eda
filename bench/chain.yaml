# One flow over 30 hops of 100 km.
name: chain
duration: 20s
radios:
  link: {kind: directional, range: 150km, rate: 10Gbps}
  adsb: {kind: omni}
nodes:
  - {generate: grid, count: 31, columns: 31, area: {width: 3100km, height: 1m}}
network: {routing: tag}
traffic:
  - {from: n1, to: n31, rate: 800kbps, stop: 19s}
