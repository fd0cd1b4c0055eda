# 60 aircraft that keep changing neighbours, in weather and outages. bench/soak adds live churn.
name: soak
duration: 30min
radios:
  link: {kind: directional, range: 200km, ber: 1e-7, slewRate: 90deg/s}
  adsb: {kind: omni, range: 288km}
nodes:
  - {generate: random-waypoint, count: 60, area: {width: 600km, height: 600km}, speed: [200m/s, 600m/s]}
network: {routing: tag}
traffic:
  - {pairs: 40, rate: 20kbps}
weather:
  - {at: {x: -200km, y: 0km}, radius: 40km, heading: 90deg, speed: 100m/s}
events:
  - {at: 0s, outage: "n*", rate: 0.02}
