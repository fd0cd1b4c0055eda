package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.FlowResult;
import io.skymesh.report.Goodput;
import io.skymesh.report.GroupResult;
import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Has Debian's programs use IPv6, broadcast and multicast on the chain a-b-c-d, in any runtime.
 * Each client waits for its server, so no step depends on the host's speed.
 */
final class AllOfIp {
  private static final Path SCENARIO =
      Fixtures.ROOT.resolve("cli/src/test/resources/all-of-ip.yaml");

  /** iperf sends the 20 datagrams that it is asked for, and one that ends its test. */
  private static final int DATAGRAMS = 21;

  private static final String DISCOVER =
      """
      timeout 120 /usr/bin/python3 -c "
      import os, queue, zeroconf
      mdns, names = zeroconf.Zeroconf(interfaces=[os.environ['SKYMESH_ADDRESS']]), queue.Queue()
      zeroconf.ServiceBrowser(mdns, '_http._tcp.local.', [lambda name, **_: names.put(name)])
      found = mdns.get_service_info('_http._tcp.local.', names.get(), 60000)
      print(found.name, *found.parsed_addresses(), found.port)"
      """;

  private static final String UNICAST =
      """
      exec 2>&1
      p() { ping -n -c 1 -W 60 "$@"; }
      curl -6 -s --retry 120 --retry-delay 1 --retry-connrefused -o /dev/null \\
        -w '%{remote_ip} sent %{size_download}\\n' d:8080/page
      p -6 d.mesh
      p fe80::3%mesh0
      p fd73:6b79::99
      p -6 -M do -s 1452 b
      p -6 -s 3000 b
      ip link set mesh0 mtu 4000
      p -6 -M do -s 1453 c
      ip -6 route get fd73:6b79::3
      p -6 -s 3000 c
      ip link set mesh0 mtu 1500
      """;

  /** With -L the node does not answer its own ping. */
  private static final String TO_GROUPS =
      """
      set -e
      /usr/bin/python3 -c "
      import socket
      udp = socket.socket(type=socket.SOCK_DGRAM)
      udp.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
      udp.sendto(b'hello', ('255.255.255.255', 9))
      udp.sendto(b'hello', ('198.19.255.255', 9))"
      iperf -c 239.1.1.1 -u -T 3 -l 1000 -b 400K -n 20000
      iperf -c ff15::7 -V -p 5002 -u -T 2 -l 1000 -b 400K -n 20000
      ping -n -L -c 1 -W 60 -t 1 ff02::1%mesh0
      """;

  private final Shell shell;

  AllOfIp(Shell shell) {
    this.shell = shell;
  }

  void check(String runtime, String... flags) throws Exception {
    String[] all = Stream.concat(Stream.of("--pcap"), Stream.of(flags)).toArray(String[]::new);
    Shell.Job run = shell.skymesh(Fixtures.run(SCENARIO, runtime, all)).until("nodes ready;");
    List<Shell.Job> listeners =
        List.of(awaitPorts("b", 5001, 5002), awaitPorts("c", 5001), awaitPorts("d", 5001, 5002));
    for (Shell.Job listener : listeners) {
      listener.ok();
    }
    assertThat(shell.on("a", DISCOVER).ok())
        .isEqualTo("camera._http._tcp.local. 198.18.0.4 8080\n");
    assertUnicastWorks();
    assertThat(shell.on("a", TO_GROUPS).ok()).contains("64 bytes from fe80::2");
    shell.skymesh("stop").ok();
    assertThat(run.ok()).contains("239.1.1.1");

    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertIpv6IsCountedAndCaptured(report);
    assertGroupsAreCounted(report);
    assertGroupsAreCaptured();
  }

  private Shell.Job awaitPorts(String node, int... ports) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int port : ports) {
      line.append("until ss -Huln sport = %d | grep -q .; do sleep 0.2; done; ".formatted(port));
    }
    return shell.on(node, line.toString());
  }

  /** Headers take 48 bytes of a ping, so 1,452 bytes of data fill the mesh's MTU. */
  private void assertUnicastWorks() throws Exception {
    assertThat(shell.on("a", UNICAST).ok())
        .containsSubsequence(
            "fd73:6b79::4 sent 100000\n",
            "64 bytes from fd73:6b79::4",
            "64 bytes from fe80::3",
            "Address unreachable",
            "1460 bytes from fd73:6b79::2",
            "3008 bytes from fd73:6b79::2",
            "Packet too big: mtu=1500",
            " mtu 1500 ",
            "3008 bytes from fd73:6b79::3");
  }

  private void assertIpv6IsCountedAndCaptured(Report report) throws Exception {
    // One short ping, and a long one in three fragments. The ping that was too big never left.
    assertThat(report.flows())
        .filteredOn(flow -> flow.from().equals("a") && flow.to().equals("c"))
        .extracting(flow -> flow.delivered() + " of " + flow.sent() + " in " + flow.meanHops())
        .containsExactly("4 of 4 in 2.0");
    // The response has some 200 bytes of HTTP headers.
    assertThat(report.goodput())
        .filteredOn(series -> series.from().equals("d") && series.port() == 8080)
        .singleElement()
        .extracting(Goodput::bytes)
        .satisfies(bytes -> assertThat(bytes).isBetween(100_000L, 100_300L));
    assertThat(
            shell.tshark(
                "out/ip.pcap", "ipv6.src == fd73:6b79::4 && tcp.len > 0", "tcp.checksum.status"))
        .hasSizeGreaterThan(100_000 / 1_440)
        .containsOnly("1");
    assertThat(
            shell.tshark(
                "out/air.pcap", "icmpv6.type == 128 && ipv6.dst == fd73:6b79::4", "skymesh.sender"))
        .containsExactly("a", "b", "c");
  }

  private void assertGroupsAreCounted(Report report) throws IOException {
    for (String listener : List.of("listen4.b", "listen4.c", "listen4.d", "listen6.b")) {
      assertThat(shell.read("out/apps/" + listener + ".out")).contains(" 0/" + DATAGRAMS + " (0%)");
    }
    assertThat(shell.read("out/apps/listen6.d.out")).doesNotContain("connected with");

    assertThat(receivers(report, "239.1.1.1"))
        .containsExactly("b 21 of 21 in 1.0", "c 21 of 21 in 2.0", "d 21 of 21 in 3.0");
    assertThat(receivers(report, "ff15::7"))
        .containsExactly("b 21 of 21 in 1.0", "d 0 of 21 in null");
    assertThat(receivers(report, "ff02::1"))
        .containsExactly("b 1 of 1 in 1.0", "c 0 of 1 in null", "d 0 of 1 in null");
    for (String broadcast : List.of("255.255.255.255", "198.19.255.255")) {
      assertThat(receivers(report, broadcast))
          .containsExactly("b 1 of 1 in 1.0", "c 1 of 1 in 2.0", "d 1 of 1 in 3.0");
    }
    assertThat(group(report, "239.1.1.1").sentBytes()).isEqualTo(DATAGRAMS * (20 + 8 + 1_000));
    assertThat(group(report, "ff15::7").sentBytes()).isEqualTo(DATAGRAMS * (40 + 8 + 1_000));
    // The announcements that reached a before it joined the group of mDNS are not missing.
    assertThat(group(report, "224.0.0.251").deliveryRatio()).isEqualTo(1);
    assertThat(group(report, "224.0.0.251").receivers())
        .filteredOn(receiver -> receiver.node().equals("d"))
        .extracting(GroupResult.Receiver::meanHops)
        .containsExactly(3.0);
    // Only the pings went from a to b: one that fills the MTU, and one in three fragments.
    assertThat(report.flows())
        .filteredOn(flow -> flow.from().equals("a") && flow.to().equals("b"))
        .extracting(FlowResult::sent)
        .containsExactly(4L);
  }

  private void assertGroupsAreCaptured() throws Exception {
    assertThat(shell.tshark("out/air.pcap", "ipv6.dst == ff15::7", "skymesh.sender"))
        .hasSize(2 * DATAGRAMS)
        .containsOnly("a", "b");
    assertThat(shell.tshark("out/ip.pcap", "ip.dst == 239.1.1.1")).hasSize(DATAGRAMS);
    assertThat(shell.tshark("out/air.pcap", "_ws.malformed || _ws.lua.error")).isEmpty();
  }

  private static GroupResult group(Report report, String address) {
    assertThat(report.groups()).extracting(GroupResult::address).contains(address);
    return report.groups().stream()
        .filter(g -> g.address().equals(address))
        .findAny()
        .orElseThrow();
  }

  private static List<String> receivers(Report report, String address) {
    return group(report, address).receivers().stream()
        .map(r -> r.node() + " " + r.received() + " of " + r.expected() + " in " + r.meanHops())
        .toList();
  }
}
