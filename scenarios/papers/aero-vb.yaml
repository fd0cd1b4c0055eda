# yaml-language-server: $schema=../scenario.schema.json
# Rohrer et al. 2011, section V.B: 60 aircraft send telemetry to a sink in the middle of a test range.
# For the second case, --set nodes.1.speed=1200m/s.
version: 1
name: aero-vb
duration: 2000s
radios:
  air: {kind: omni, range: 27.8km, rate: 11Mbps} # Without contention, as the source has no congestion.
nodes:
  - {generate: random, count: 1, prefix: sink, area: {width: 1m, height: 1m}}
  - {generate: random-waypoint, count: 60, area: {width: 150km, height: 150km}, speed: [100m/s, 1200m/s]}
network: {routing: aerorp, hopLimit: 64}
mission: {stations: sink1}
traffic:
  - {from: "n*", to: sink1, rate: 200kbps, size: 1000B, start: 1050s, stop: 1950s}
