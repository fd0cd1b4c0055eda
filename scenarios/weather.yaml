# yaml-language-server: $schema=scenario.schema.json
# Optical links among 60 airliners, with a storm that drifts across them and terminals that take time to turn.
version: 1
name: weather
duration: 2min
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps, slewRate: 30deg/s, acquisition: 2s}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {id: columbus, at: {lat: 40.0, lon: -82.89, alt: 250m}, terminals: 6}
  - {generate: airline, count: 60, airports: [ORD, DTW, CLE, CMH, IND, PIT, BUF]}
network:
  routing: tag
  topology: {algorithm: dc-dt, predict: 30s}
weather:
  - {at: {lat: 41.2, lon: -84.3}, radius: 35km, top: 14km, heading: 70deg, speed: 30kt}
traffic:
  - {pairs: 50, start: 10s, stop: 119s}
