# The image's build plays this, to learn which classes a daemon loads.
duration: 3s
timeScale: auto
transport: unicast
radios:
  link: {kind: directional}
  adsb: {kind: omni}
nodes:
  - {id: a, at: {x: 0km, y: 0km, alt: 10km}}
  - {id: b, at: {x: 150km, y: 0km, alt: 10km}}
  - {id: c, at: {x: 300km, y: 0km, alt: 10km}}
  - {id: far, at: {x: 0km, y: 900km, alt: 10km}}
network: {routing: tag}
traffic:
  - {from: a, to: c}
  - {from: c, to: a}
  - {from: a, to: far}
