# OLSR among 300 still nodes that all hear each other, with ten flows.
name: olsr
duration: 30s
radios:
  air: {kind: omni, range: 100km, rate: 54Mbps}
nodes:
  - {generate: random, count: 300, area: {width: 10km, height: 10km}}
network: {routing: olsr}
traffic:
  - {pairs: 10, rate: 10kbps, size: 1000B, start: 10s}
