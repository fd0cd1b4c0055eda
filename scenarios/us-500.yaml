# yaml-language-server: $schema=scenario.schema.json
# Five hundred airliners over the United States, with twenty flows between random pairs.
version: 1
name: us-500
duration: 5min
timeScale: auto   # on a small host, time slows so that no frame is late
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {generate: airline, count: 500}
network:
  routing: tag
traffic:
  - {pairs: 20, rate: 10kbps, size: 1000B}
