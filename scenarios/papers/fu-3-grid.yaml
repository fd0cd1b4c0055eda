# yaml-language-server: $schema=../scenario.schema.json
# Fu 2008, sections 3.4.3 and 3.5: 34 relays that come and go, between opposite corners of a grid.
version: 1
name: fu-3-grid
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
  - {generate: grid, count: 36, area: {width: 480nmi, height: 480nmi}}
network: {routing: aodv}
traffic:
  - {from: n1, to: n36, rate: 64kbps, size: 256B}
events:
  - {at: 0s, outage: "*", except: [n1, n36], slot: 3s, rate: 0.15}
