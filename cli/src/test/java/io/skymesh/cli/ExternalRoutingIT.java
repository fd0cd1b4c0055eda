package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code routing: external} with Debian's babeld. */
class ExternalRoutingIT {
  /** Each flow tries one way in which a kernel sends a packet, or fails to. */
  private static final String UNROUTED =
      """
      duration: 12s
      radios:
        wlan: {kind: omni, range: 200km, rate: 10Mbps}
      nodes:
        - {id: a, at: {x: 0km, y: 0km, alt: 10km}}
        - {id: b, at: {x: 150km, y: 0km, alt: 10km}}
        - {id: c, at: {x: 300km, y: 0km, alt: 10km}}
        - {id: far, at: {x: 900km, y: 0km, alt: 10km}}
      network: {routing: external}
      apps:
        - node: a
          run: >-
            ip addr add fd00::1/128 dev wlan;
            ip route add fd00::3 via fe80::53:4dff:fe00:1 dev wlan;
            ip route add unreachable 198.18.0.4
        - node: b
          run: ip route add fd00::1 dev wlan; ip route add fd00::3 dev wlan
        - node: c
          run: >-
            ip addr add fd00::3/128 dev wlan;
            ip route add fd00::1 via fe80::53:4dff:fe00:1 dev wlan
        - node: far
          run: ip addr add fd00::4 dev wlan; ip route del 198.18.0.0/15; ip route flush exact 0/0
        - {node: a, start: 3s, run: 'ping -c 4 -i 0.2 fe80::53:4dff:fe00:1%wlan'}
        - {node: a, start: 3s, run: ping -c 2 -i 0.2 -s 3000 fd00::3}
        - name: errors
          nodes: [a, far]
          start: 3s
          run:
            - python3
            - -c
            - |
              import errno, os, socket
              hosts = {'a': ['198.18.0.4', 'fd00::4'], 'far': ['198.18.0.1']}
              for host in hosts[os.environ['SKYMESH_NODE']]:
                family = socket.AF_INET6 if ':' in host else socket.AF_INET
                try: socket.socket(family, socket.SOCK_DGRAM).sendto(b'x', (host, 9))
                except OSError as e: print(errno.errorcode[e.errno])
                print(errno.errorcode[socket.socket(family).connect_ex((host, 9))])
        - node: c
          start: 3s
          run:
            - python3
            - -c
            - |
              import socket
              udp = socket.socket(type=socket.SOCK_DGRAM)
              for _ in range(200): udp.sendto(bytes(1400), ('far', 9))
      """;

  @RegisterExtension final Shell shell = new Shell();

  @ParameterizedTest
  @ValueSource(strings = {"netns", "docker"})
  void babeldFindsThreeHopsAndThenFourWhenTheRelayLeaves(String runtime) throws Exception {
    Fixtures.requireRuntime(runtime, "babeld", "ip", "ping");
    shell
        .skymesh(
            Fixtures.run(
                Fixtures.ROOT.resolve("scenarios/babel.yaml"),
                runtime,
                "--pcap",
                "traffic=[{from: a, to: d, start: 10s, stop: 12s, rate: 80kbps}, {from: a, to: d,"
                    + " start: 25s, stop: 27s, rate: 80kbps}]"))
        .ok();
    assertThat(shell.read("out/apps/routes-before.b.out")).contains("198.18.0.4 via 198.18.0.3 ");
    assertThat(shell.read("out/apps/routes-after.b.out")).contains("198.18.0.4 via 198.18.0.5 ");
    assertThat(shell.read("out/apps/ping.a.out")).containsSubsequence("ttl=62", "ttl=61");

    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(report.flows().subList(0, 2))
        .extracting(flow -> flow.delivered() + " in " + flow.meanHops())
        .containsExactly("20 in 3.0", "20 in 4.0");
    assertThat(shell.tshark("out/air.pcap", "_ws.malformed || _ws.lua.error")).isEmpty();
    assertThat(shell.tshark("out/air.pcap", "babel && skymesh.broadcast == 1", "skymesh.sender"))
        .containsOnly("a", "b", "relay", "d", "spare1", "spare2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"netns", "docker"})
  void ipv6AndPacketsThatTheSourcesKernelCannotRouteAreCounted(String runtime) throws Exception {
    Fixtures.requireRuntime(runtime, "ip", "ping", "python3");
    Path scenario = shell.folder.resolve("unrouted.yaml");
    Files.writeString(scenario, UNROUTED);
    shell.skymesh(Fixtures.run(scenario, runtime, "--pcap")).ok();

    // These are the errors that Linux gives without Skymesh.
    assertThat(shell.read("out/apps/errors.a.out").lines())
        .containsExactly("EHOSTUNREACH", "EHOSTUNREACH", "ENETUNREACH", "ENETUNREACH");
    assertThat(shell.read("out/apps/errors.far.out").lines())
        .containsExactly("ENETUNREACH", "ENETUNREACH");
    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(report.flows())
        .extracting(f -> f.from() + ">" + f.to() + " " + f.delivered() + " of " + f.sent())
        .containsExactlyInAnyOrder(
            "a>b 4 of 4",
            "b>a 4 of 4",
            "a>c 6 of 6",
            "c>a 6 of 6",
            "a>far 0 of 4",
            "far>a 0 of 2",
            "c>far 0 of 200");
    assertThat(report.hops().max()).isEqualTo(2);
    assertThat(report.packets().reachable()).isEqualTo(20);
    assertThat(Fixtures.drops(report)).containsOnlyKeys("no_route");
    assertThat(shell.tshark("out/ip.pcap", "icmpv6.type == 128")).hasSize(6);
    assertThat(shell.tshark("out/air.pcap", "_ws.malformed || _ws.lua.error")).isEmpty();
  }
}
