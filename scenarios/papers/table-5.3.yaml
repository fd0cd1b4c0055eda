# yaml-language-server: $schema=../scenario.schema.json
# Newton 2017, section 5.2.2: 609 airliners held still, to compare tag with shortest-path.
# The source has a minute of TCP at 100 kbit/s in each flow. That fills no queue at 10 Gbit/s, and
# on still links all packets of a flow take one path, so here each flow is one UDP packet.
version: 1
name: table-5.3
duration: 2s
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {generate: airline, count: 609, freeze: 0s}
network:
  routing: tag
  topology: {algorithm: dc-gg, interval: 60s}
  hopLimit: 255
traffic:
  - {pairs: 1000, rate: 80kbps, size: 1000B, stop: 100ms}
