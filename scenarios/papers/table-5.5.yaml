# yaml-language-server: $schema=../scenario.schema.json
# Newton 2017, section 5.2.3: 7,846 airliners in flight, and 1,000 flows of one packet a second.
# For the table's last column, add --set radios.adsb.range=100km.
version: 1
name: table-5.5
duration: 60500ms
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {generate: airline, count: 7846}
network:
  routing: tag
  topology: {algorithm: dc-gg}
  hopLimit: 255
traffic:
  - {pairs: 1000, rate: 11.192kbps, size: 1399B, stop: 60s}
