# yaml-language-server: $schema=scenario.schema.json
# A ground station, five places for autopilots that send MAVLink to UDP port 14550, and five for a
# script that sends to the API's /positions. The run goes on until Ctrl-C or `skymesh stop`.
version: 1
name: live
duration: until-stopped
origin: {lat: 47.397742, lon: 8.545594}
radios:
  air: {kind: omni, range: 1km, rate: 6Mbps}
nodes:
  - {id: base, at: {x: 0m, y: 0m, alt: 500m}}
  - {live: mavlink, listen: 14550, count: 5, prefix: drone}
  - {live: stream, count: 5, prefix: script}
network: {routing: aodv}
traffic:
  - {from: ["drone*", "script*"], to: base, rate: 40kbps, size: 500B}
