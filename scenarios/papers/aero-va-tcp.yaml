# yaml-language-server: $schema=../scenario.schema.json
# The TCP half of aero-va.yaml: 100 real connections, and the time to their first data.
version: 1
name: aero-va-tcp
duration: 40s
radios:
  air: {kind: omni, range: 2000km, rate: 10Mbps, horizon: off}
nodes:
  - {id: source, at: {x: 0km, y: 0km}}
  - {id: sink, at: {x: 1502km, y: 0km}}
network: {routing: direct}
apps:
  - {node: sink, run: python3 first-data.py sink}
  - {node: source, start: 2s, run: python3 first-data.py source}
events:
  - {at: 0s, degrade: [source, sink], loss: 0.2}
