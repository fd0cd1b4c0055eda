# Sixty airliners over the Great Lakes, of which twenty random pairs exchange packets.
version: 1
name: random-progress
duration: 10s
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {generate: airline, count: 60, airports: [ORD, DTW, CLE, PIT]}
network:
  routing: random-progress
  radio: link
  topology: {algorithm: dc-gg, positions: adsb}
  options:
    random-progress: {choices: 2}
traffic:
  - {pairs: 20, rate: 40kbps, size: 1000B, start: 1s, stop: 9s}
