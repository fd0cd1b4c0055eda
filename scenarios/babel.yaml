# yaml-language-server: $schema=scenario.schema.json
# Debian's babeld routes the mesh: ./skymesh run scenarios/babel.yaml --runtime netns
# a reaches d over three hops by way of relay. When that leaves, babeld finds four by way of spare1.
# Without -M 0, it would smooth its metrics and keep the first route that it heard for up to 30 s.
# In netns this needs babeld, ip and ping on the host's PATH.
version: 1
name: babel
duration: 28s
radios:
  wlan: {kind: omni, range: 200km, rate: 10Mbps}
nodes:
  - {id: a, at: {x: 0km, y: 0km, alt: 10km}}
  - {id: b, at: {x: 150km, y: 0km, alt: 10km}}
  - {id: relay, at: {x: 300km, y: -60km, alt: 10km}}
  - {id: d, at: {x: 450km, y: 0km, alt: 10km}}
  - {id: spare1, at: {x: 210km, y: 160km, alt: 10km}}
  - {id: spare2, at: {x: 390km, y: 160km, alt: 10km}}
network:
  routing: external
apps:
  - name: babeld
    nodes: all
    run: exec babeld -w -h 0.5 -M 0 -S /run/babel-state -C 'redistribute local ip 198.18.0.0/15' -C 'redistribute local deny' wlan
  - {name: ping, node: a, run: ping -i 0.5 d}
  - {name: routes-before, node: b, start: 12s, run: ip -4 route}
  - {name: routes-after, node: b, start: 27s, run: ip -4 route}
events:
  - {at: 13s, stop: relay}
