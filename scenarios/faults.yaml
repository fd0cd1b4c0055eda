# yaml-language-server: $schema=scenario.schema.json
# Twenty drones share one channel and report to a base, while things go wrong.
version: 1
name: faults
duration: 60s
radios:
  air: {kind: omni, range: 8km, rate: 6Mbps, mac: csma}
nodes:
  - {id: base, at: {x: 0km, y: 0km, alt: 30m}}
  - {generate: orbit, count: 4, prefix: relay, radius: 5km, alt: 1500m, speed: 30m/s}
  - {generate: gauss-markov, count: 16, area: {width: 18km, height: 18km}, alt: [300m, 1200m], speed: [20m/s, 40m/s]}
network: {routing: aodv}
traffic:
  - {from: "n*", to: base, rate: 8kbps, size: 500B, stop: 58s}
events:
  - {at: 10s, stop: relay1, for: 15s}
  - {at: 20s, cut: [base, relay2], for: 10s}
  - {at: 35s, jam: {x: 5km, y: 0km}, radius: 3km, for: 10s}
  - {at: 45s, outage: "relay*", rate: 0.3, slot: 2s}
