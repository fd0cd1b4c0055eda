# yaml-language-server: $schema=../scenario.schema.json
# Newton 2017, section 4.13.4: flows between all pairs of 24 aircraft, to compare tag with olsr.
# The source has recorded flights that are always joined; these fly at random in a square.
version: 1
name: table-4.3
duration: 1h
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {generate: random-waypoint, count: 24, area: {width: 450km, height: 450km}, speed: [200m/s, 250m/s]}
network: {routing: tag, hopLimit: 255}
traffic:
  - {pairs: 552, rate: 10kbps, size: 1000B, start: 20s}
