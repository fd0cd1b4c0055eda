# yaml-language-server: $schema=../scenario.schema.json
# Fu 2008, section 5.2: 24 nodes that come and go, and two mesh points. The thesis gives its layout
# only as a picture, so this is a grid. For plain AODV, --set nodes.1= --set network.routing=aodv.
version: 1
name: fu-5.2
duration: 600s
radios:
  air:
    kind: omni
    rate: 2Mbps
    budget: {power: 0.281838W, frequency: 914MHz, threshold: -112.5135dBm} # 100 nmi
    mac: csma
    csma: {slot: 20us, preamble: 192us, cwMin: 31}
    queue: 1024
  backbone: {kind: omni, range: 180nmi, rate: 2Mbps, mac: csma, csma: {slot: 20us, preamble: 192us, cwMin: 31}, queue: 1024}
nodes:
  - {generate: grid, count: 24, columns: 6, area: {width: 460nmi, height: 380nmi}, radios: [air]}
  - {generate: grid, count: 2, columns: 2, prefix: mesh, area: {width: 340nmi, height: 1m}, ranges: {air: 180nmi}}
network: {routing: mesh-in-the-sky, radio: air, backbone: backbone}
traffic:
  - {from: n1, to: n24, rate: 64kbps, size: 256B}
events:
  - {at: 0s, outage: "n*", except: [n1, n24], slot: 3s, rate: 0.15}
