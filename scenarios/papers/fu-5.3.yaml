# yaml-language-server: $schema=../scenario.schema.json
# Fu 2008, sections 5.3 and 5.4: fast aircraft under a fixed mesh. nodes.0.count is the density of
# 5.3, and nodes.1.count that of 5.4. There is one flow for every five aircraft.
version: 1
name: fu-5.3
duration: 100s
radios:
  air:
    kind: omni
    range: 100nmi
    rate: 2Mbps
    mac: csma
    csma: {slot: 20us, preamble: 192us, cwMin: 31}
  backbone: {kind: omni, range: 180nmi, rate: 2Mbps, mac: csma, csma: {slot: 20us, preamble: 192us, cwMin: 31}}
nodes:
  - {generate: random-waypoint, count: 50, area: {width: 1000nmi, height: 1000nmi}, speed: [340m/s, 680m/s], radios: [air]}
  - {generate: grid, count: 42, prefix: mesh, area: {width: 1000nmi, height: 1000nmi}, ranges: {air: 180nmi}}
network: {routing: mesh-in-the-sky, radio: air, backbone: backbone}
traffic:
  - {pairs: 10, among: "n*", rate: 64kbps, size: 256B, start: 5s}
