# yaml-language-server: $schema=scenario.schema.json
# Fifty airliners between Chicago and the East Coast relay traffic for each other and the ground.
version: 1
name: hello
duration: 15s
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {id: pittsburgh, at: {lat: 40.491, lon: -80.233, alt: 400m}}
  - {generate: airline, count: 50, airports: [ORD, DTW, CLE, CMH, IND, PIT, BUF, IAD, PHL, JFK]}
network:
  routing: tag
  radio: link
  topology: {algorithm: dc-gg, positions: adsb}
traffic:
  - {from: SKY1, to: pittsburgh, rate: 80kbps, size: 1000B}
  - {pairs: 20, rate: 20kbps, size: 500B}
