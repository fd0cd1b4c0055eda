# 200 aircraft whose positions bench/live-sender.py sends, each ten times a second.
name: live
duration: until-stopped
radios:
  link: {kind: directional, range: 200km}
  adsb: {kind: omni, range: 288km}
nodes:
  - {live: stream, count: 200, prefix: n}
network: {routing: tag}
traffic:
  - {pairs: 40, rate: 20kbps, start: 10s}
