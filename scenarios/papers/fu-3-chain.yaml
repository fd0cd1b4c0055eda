# yaml-language-server: $schema=../scenario.schema.json
# Fu 2008, sections 3.4.1 and 3.5: one relay that comes and goes. For two, as in 3.4.2, --set nodes.2.count=2.
version: 1
name: fu-3-chain
duration: 600s
radios:
  air:
    kind: omni
    range: 100nmi
    rate: 2Mbps
    mac: csma
    csma: {slot: 20us, preamble: 192us, cwMin: 31}
    tdma: {slot: 2400us} # Two of the flow's frames.
allowUnused: [radios.air.tdma] # For --set radios.air.mac=tdma.
nodes:
  - {id: sender, at: {x: -80nmi, y: 0m, alt: 10km}}
  - {id: receiver, at: {x: 80nmi, y: 0m, alt: 10km}}
  - {generate: grid, count: 1, columns: 1, area: {width: 1m, height: 160nmi}}
network: {routing: aodv}
traffic:
  - {from: sender, to: receiver, rate: 64kbps, size: 256B}
events:
  - {at: 0s, outage: "*", except: [sender, receiver], slot: 3s, rate: 0.15}
