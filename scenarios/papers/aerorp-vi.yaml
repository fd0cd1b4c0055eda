# yaml-language-server: $schema=../scenario.schema.json
# "AeroRP with ground-station updates", section VI: as many flows between random pairs as there are aircraft.
# The four modes are values of network.options.aerorp; see docs/models/aerorp.md.
version: 1
name: aerorp-vi
duration: 1000s
radios:
  air:
    kind: omni
    range: 27.8km
    rate: 11Mbps
    mac: csma
    csma: {slot: 20us, preamble: 192us, cwMin: 31}
nodes:
  - {id: ground, at: {x: 0km, y: 0km, alt: 100m}}
  - {generate: gauss-markov, count: 35, area: {width: 150km, height: 150km}, alt: [500m, 1500m], speed: 1200m/s, alpha: 0.85}
network: {routing: aerorp, hopLimit: 64}
mission: {stations: ground}
traffic:
  - {pairs: 35, among: "n*", rate: 8kbps, size: 1000B, start: 10s, stop: 970s}
