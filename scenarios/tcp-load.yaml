# yaml-language-server: $schema=scenario.schema.json
# Real TCP across eight airliners: ./skymesh run scenarios/tcp-load.yaml --runtime netns
# The path has seven hops, but five from 11 s to 29 s, while near and far pass each other.
# In netns this needs iperf3, curl and python3 on the host.
version: 1
name: tcp-load
duration: 40s
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 10Mbps}
  adsb: {kind: omni, range: 288km, rate: 1Mbps}
nodes:
  - {tracks: tcp-load.csv}
network:
  routing: tag
apps:
  - {name: iperf-server, node: server, run: iperf3 --server --one-off}
  - {name: iperf, node: client, start: 2s, run: iperf3 --client server --time 15 --congestion cubic}
  - name: web-server
    node: server
    run: |
      mkdir -p /run/www && cd /run/www && head -c 100000 /dev/urandom >page
      exec python3 -m http.server 8080
  - name: web-load
    node: client
    start: 20s
    run: |
      curl --no-progress-meter --fail --parallel --parallel-immediate --parallel-max 4 --output /dev/null \
        --write-out '%{http_code} %{size_download} bytes %{time_total} s\n' 'http://server:8080/page?[1-150]'
