# Random flows among recorded aircraft. Name the file with --set nodes.0.tracks=FILE.
name: replay
duration: 60s
transport: multicast
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Gbps}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {tracks: flights.csv}
network: {routing: tag}
traffic:
  - {pairs: 200, rate: 10kbps, size: 1000B}
