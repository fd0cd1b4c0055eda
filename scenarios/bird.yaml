# yaml-language-server: $schema=scenario.schema.json
# Compares TAG with BIRD's OSPF over the same directional links:
#   ./skymesh sweep scenarios/bird.yaml --runtime netns --vary network.routing=tag,external --seeds 1
# Two relays fly north. After 14 s the second is the nearer one, and west and east turn their only
# terminal to it. In netns this needs bird and ip on the host's PATH.
version: 1
name: bird
duration: 28s
warmup: 8s
radios:
  link: {kind: directional, terminals: 3, range: 200km, rate: 100Mbps}
  adsb: {kind: omni, range: 400km}
nodes:
  - {id: west, at: {x: -150km, y: 0km, alt: 10km}, terminals: 1}
  - {id: east, at: {x: 150km, y: 0km, alt: 10km}, terminals: 1}
  - id: first
    waypoints:
      - {time: 0s, at: {x: 0km, y: 60km, alt: 10km}}
      - {time: 100s, at: {x: 0km, y: 85km, alt: 10km}}
  - id: second
    waypoints:
      - {time: 0s, at: {x: 0km, y: -66.75km, alt: 10km}}
      - {time: 100s, at: {x: 0km, y: -41.75km, alt: 10km}}
network:
  routing: external
  radio: link
traffic:
  - {from: west, to: east, rate: 80kbps, size: 500B}
apps:
  - name: bird
    routing: external
    nodes: all
    run: |
      cat >/run/bird.conf <<END
      router id $SKYMESH_ADDRESS;
      protocol device {}
      protocol kernel { ipv4 { export all; }; }
      protocol ospf v2 {
        area 0 {
          interface "link*" { type ptp; hello 1; dead 4; retransmit 2; };
          interface "lo" { stub; };
        };
      }
      END
      exec bird -d -c /run/bird.conf -s /run/bird.ctl
  - {name: before, routing: external, node: west, start: 12s, run: ip -4 route}
  - {name: after, routing: external, node: west, start: 27s, run: ip -4 route}
