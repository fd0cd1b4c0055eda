# yaml-language-server: $schema=../scenario.schema.json
# Bollens et al. 2012, sections 4.4 and 4.5: 100 packets from moving nodes to one that stands still.
version: 1
name: kimononet
duration: 65s
radios:
  air: {kind: omni, range: 150m, rate: 11Mbps}
nodes:
  - {generate: random, count: 1, prefix: sink, area: {width: 450m, height: 450m}, alt: 100m}
  - {generate: random-waypoint, count: 26, area: {width: 450m, height: 450m}, alt: 100m, speed: 15m/s}
network:
  routing: kimononet
  hopLimit: 255
traffic:
  - {from: "n*", to: sink1, rate: 80bps, size: 130B, start: 10s, stop: 60s} # Two a second in all.
