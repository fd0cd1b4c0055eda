# yaml-language-server: $schema=scenario.schema.json
# South reaches north over three hops, until the relay flies out of range at 12 s.
version: 1
name: relay
duration: 20s
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {tracks: relay.csv}
network:
  routing: tag
traffic:
  - {from: south, to: north, rate: 80kbps, size: 1000B}
