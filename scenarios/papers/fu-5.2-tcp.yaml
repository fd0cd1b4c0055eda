# yaml-language-server: $schema=../scenario.schema.json
# fu-5.2.yaml with real TCP (Reno) in place of its flow.
version: 1
name: fu-5.2-tcp
duration: 122s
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
  - {generate: grid, count: 2, columns: 2, prefix: mesh, area: {width: 340nmi, height: 1m}, ranges: {air: 180nmi}}
  - {id: n1, at: {x: -211nmi, y: -19nmi, alt: 10km}, radios: [air]}
  - {id: n2, at: {x: -196nmi, y: 20nmi, alt: 10km}, radios: [air]}
  - {id: n3, at: {x: -183nmi, y: 64nmi, alt: 10km}, radios: [air]}
  - {id: n4, at: {x: -170nmi, y: 83nmi, alt: 10km}, radios: [air]}
  - {id: n5, at: {x: -168nmi, y: -177nmi, alt: 10km}, radios: [air]}
  - {id: n6, at: {x: -157nmi, y: -20nmi, alt: 10km}, radios: [air]}
  - {id: n7, at: {x: -136nmi, y: 153nmi, alt: 10km}, radios: [air]}
  - {id: n8, at: {x: -125nmi, y: -90nmi, alt: 10km}, radios: [air]}
  - {id: n9, at: {x: -115nmi, y: 83nmi, alt: 10km}, radios: [air]}
  - {id: n10, at: {x: -67nmi, y: -81nmi, alt: 10km}, radios: [air]}
  - {id: n11, at: {x: -57nmi, y: -50nmi, alt: 10km}, radios: [air]}
  - {id: n12, at: {x: -46nmi, y: -82nmi, alt: 10km}, radios: [air]}
  - {id: n13, at: {x: -10nmi, y: 125nmi, alt: 10km}, radios: [air]}
  - {id: n14, at: {x: -5nmi, y: -11nmi, alt: 10km}, radios: [air]}
  - {id: n15, at: {x: 37nmi, y: -112nmi, alt: 10km}, radios: [air]}
  - {id: n16, at: {x: 41nmi, y: 33nmi, alt: 10km}, radios: [air]}
  - {id: n17, at: {x: 52nmi, y: 86nmi, alt: 10km}, radios: [air]}
  - {id: n18, at: {x: 65nmi, y: 170nmi, alt: 10km}, radios: [air]}
  - {id: n19, at: {x: 78nmi, y: -63nmi, alt: 10km}, radios: [air]}
  - {id: n20, at: {x: 120nmi, y: 157nmi, alt: 10km}, radios: [air]}
  - {id: n21, at: {x: 140nmi, y: -31nmi, alt: 10km}, radios: [air]}
  - {id: n22, at: {x: 169nmi, y: -72nmi, alt: 10km}, radios: [air]}
  - {id: n23, at: {x: 171nmi, y: -150nmi, alt: 10km}, radios: [air]}
  - {id: n24, at: {x: 173nmi, y: 177nmi, alt: 10km}, radios: [air]}
network: {routing: mesh-in-the-sky, radio: air, backbone: backbone}
apps:
  - {node: n24, run: iperf3 --server}
  - {node: n1, start: 2s, run: iperf3 --client n24 --time 200 --congestion reno}
events:
  - {at: 0s, outage: "n*", except: [n1, n24], slot: 3s, rate: 0.15}
