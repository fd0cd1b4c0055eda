# 500 still nodes with up to three links each, and 1,000 slow flows.
name: static
duration: 60s
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps}
  adsb: {kind: omni, range: 288km}
nodes:
  - {generate: random, count: 500, area: {width: 1800km, height: 1800km}}
network: {routing: tag, topology: {algorithm: dc-dt}}
traffic:
  - {pairs: 1000, rate: 10kbps, size: 1000B}
