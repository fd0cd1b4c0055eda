# yaml-language-server: $schema=scenario.schema.json
# Six aircraft that fly past each other in a row, so that client reaches server in five hops, each of which loses 5% of its frames.
# For `skymesh forward`; see docs/models/aerotp.md.
version: 1
name: forward
duration: 5min
radios:
  air: {kind: omni, range: 200km, rate: 20Mbps}
nodes:
  - id: client
    waypoints: [{time: 0s, at: {x: 0km, y: 35km, alt: 10km}}, {time: 5min, at: {x: 20km, y: -35km, alt: 10km}}]
  - id: relay1
    waypoints: [{time: 0s, at: {x: 140km, y: -35km, alt: 10km}}, {time: 5min, at: {x: 160km, y: 35km, alt: 10km}}]
  - id: relay2
    waypoints: [{time: 0s, at: {x: 280km, y: 35km, alt: 10km}}, {time: 5min, at: {x: 300km, y: -35km, alt: 10km}}]
  - id: relay3
    waypoints: [{time: 0s, at: {x: 420km, y: -35km, alt: 10km}}, {time: 5min, at: {x: 440km, y: 35km, alt: 10km}}]
  - id: relay4
    waypoints: [{time: 0s, at: {x: 560km, y: 35km, alt: 10km}}, {time: 5min, at: {x: 580km, y: -35km, alt: 10km}}]
  - id: server
    waypoints: [{time: 0s, at: {x: 700km, y: -35km, alt: 10km}}, {time: 5min, at: {x: 720km, y: 35km, alt: 10km}}]
network:
  routing: aerorp
  options: {aerorp: {beacon: 1s}}
events:
  - {at: 0s, degrade: [client, relay1], loss: 0.05}
  - {at: 0s, degrade: [relay1, relay2], loss: 0.05}
  - {at: 0s, degrade: [relay2, relay3], loss: 0.05}
  - {at: 0s, degrade: [relay3, relay4], loss: 0.05}
  - {at: 0s, degrade: [relay4, server], loss: 0.05}
