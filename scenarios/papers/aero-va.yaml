# yaml-language-server: $schema=../scenario.schema.json
# Rohrer et al. 2011, section V.A: the time to the first data of one connection, over 10 Mbit/s and 5 ms.
version: 1
name: aero-va
duration: 5s
radios:
  air: {kind: omni, range: 2000km, rate: 10Mbps, horizon: off}
nodes:
  - {id: source, at: {x: 0km, y: 0km}}
  - {id: sink, at: {x: 1502km, y: 0km}}
network: {routing: direct}
transfers:
  - {from: source, to: sink, size: 20kB, start: 1s}
events:
  - {at: 0s, degrade: [source, sink], loss: 0.2}
