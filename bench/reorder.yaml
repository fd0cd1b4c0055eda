# One TCP flow whose path jumps between seven hops and one, as b crosses a's range every 3 s.
# With PLAIN set, TCP has no SACK or timestamps, which is close to the dissertation's NewReno.
name: reorder
duration: 42s
radios:
  link: {kind: directional, range: 200km, rate: 20Mbps}
  adsb: {kind: omni}
nodes:
  - {tracks: reorder.csv}
network: {routing: tag}
apps:
  - {node: b, run: iperf3 --server --one-off}
  - name: iperf
    node: a
    start: 1s
    run: |
      [ -z "$PLAIN" ] || sysctl -qw net.ipv4.tcp_sack=0 net.ipv4.tcp_timestamps=0
      exec iperf3 --client b --time 40 --format m --congestion ${CC:-cubic}
