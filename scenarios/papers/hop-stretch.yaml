# yaml-language-server: $schema=../scenario.schema.json
# Newton 2017, sections 4.13.2 and 4.13.3: still nodes on a square of 20 ranges, at a density of 20
# to the unit disk. Another density takes 127.3 times as many nodes as it is.
version: 1
name: hop-stretch
duration: 2s
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {generate: random, count: 2547, area: {width: 4000km, height: 4000km}}
network:
  routing: tag
  topology: {algorithm: dc-gg, interval: 60s} # Nothing moves, so one topology serves.
  hopLimit: 4096
traffic:
  - {pairs: 200, rate: 80kbps, size: 1000B, stop: 100ms} # One packet each.
