package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.cli.Shell.Job;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.report.Report;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The MANET protocols on real sockets, under real applications and in tshark; and live faults. */
class ManetIT {
  private static final String OMNI =
      "radios={link: {kind: omni, range: 200km, rate: 10Mbps, mac: csma}}";
  private static final String FAULTY =
      "_ws.malformed || _ws.lua.error || ip.checksum.status == 0 || udp.checksum.status == 0";

  @RegisterExtension final Shell shell = new Shell();

  private Job run(String runtime, String... overrides) throws Exception {
    return shell.skymesh(
        Fixtures.run(
            Fixtures.chainFile(shell.folder),
            runtime,
            Stream.concat(Stream.of(OMNI, "traffic.0.rate=16kbps"), Stream.of(overrides))
                .toArray(String[]::new)));
  }

  private List<String> capture(String routing, String... overrides) throws Exception {
    run(
            "sim",
            Stream.concat(
                    Stream.of("--pcap", "duration=30s", "network.routing=" + routing),
                    Stream.of(overrides))
                .toArray(String[]::new))
        .ok();
    assertThat(shell.tshark("out/air.pcap", FAULTY)).isEmpty();
    List<String> layers = shell.tshark("out/air.pcap", "", "frame.protocols");
    ChannelStats.Frames frames = shell.report("out").frames();
    assertThat(layers).hasSize((int) (frames.data() + frames.control() + frames.unsent()));
    return layers;
  }

  @Test
  void tsharkReadsAodv() throws Exception {
    capture("aodv", "events=[{at: 20s, cut: [c, d]}]", "network.options.aodv.replyAck=true");
    // The second request, with a TTL of 3, is the one that gets there.
    assertThat(
            shell.tshark(
                "out/air.pcap",
                "aodv.rreq_id == 2",
                "ip.src",
                "ip.dst",
                "ip.ttl",
                "aodv.hopcount",
                "aodv.orig_ip",
                "aodv.orig_seqno",
                "aodv.dest_ip",
                "aodv.flags.rreq_unknown"))
        .containsExactly(
            "198.18.0.1 255.255.255.255 3 0 198.18.0.1 2 198.18.0.4 1",
            "198.18.0.2 255.255.255.255 2 1 198.18.0.1 2 198.18.0.4 1",
            "198.18.0.3 255.255.255.255 1 2 198.18.0.1 2 198.18.0.4 1");
    assertThat(
            shell.tshark(
                "out/air.pcap",
                "aodv.flags.rrep_ack == 1 && aodv.hopcount == 0 && skymesh.retry == 0",
                "ip.src",
                "ip.dst",
                "aodv.dest_ip",
                "aodv.orig_ip",
                "aodv.lifetime"))
        .containsExactly("198.18.0.4 198.18.0.3 198.18.0.4 198.18.0.1 6000");
    assertThat(
            shell.tshark(
                "out/air.pcap",
                "aodv.type == 3 && ip.src == 198.18.0.2",
                "ip.dst",
                "aodv.destcount",
                "aodv.unreach_dest_ip"))
        .contains("198.18.0.1 1 198.18.0.4");
    assertThat(shell.tshark("out/air.pcap", "aodv.type == 4 && skymesh.retry == 0")).hasSize(3);
    assertThat(shell.tshark("out/ip.pcap", "", "ip.id")).doesNotHaveDuplicates();
  }

  @Test
  void tsharkReadsOlsr() throws Exception {
    capture("olsr");
    assertThat(
            shell
                .tshark(
                    "out/air.pcap",
                    "olsr.message_type == 1 && ip.src == 198.18.0.2",
                    "olsr.origin_addr",
                    "olsr.vtime",
                    "olsr.htime",
                    "olsr.willingness",
                    "olsr.link_type",
                    "olsr.neighbor_addr")
                .getLast())
        .isEqualTo("198.18.0.2 6 2 3 6,10 198.18.0.1,198.18.0.3");
    assertThat(
            shell
                .tshark(
                    "out/air.pcap",
                    "olsr.origin_addr == 198.18.0.2 && ip.src == 198.18.0.3",
                    "olsr.message_type",
                    "olsr.vtime",
                    "olsr.ttl",
                    "olsr.hop_count",
                    "olsr.neighbor_addr")
                .getLast())
        .isEqualTo("2 15 254 1 198.18.0.1,198.18.0.3");
  }

  @Test
  void ourDissectorReadsTheOthers() throws Exception {
    assertThat(capture("dsdv")).anyMatch(layers -> layers.startsWith("skymesh:skyhop:ip"));
    assertThat(
            shell.tshark(
                "out/air.pcap",
                "skydsdv && skymesh.sender == a && skydsdv.destination == 3",
                "skydsdv.hops"))
        .anyMatch(hops -> hops.endsWith(",3"));
    assertThat(capture("kimononet")).contains("skymesh:skykimono:skypos:skypos");
    assertThat(
            shell.tshark(
                "out/air.pcap",
                "skykimono.type == 1 && skymesh.sender == b",
                "skykimono.hops_left",
                "skykimono.destination",
                "skykimono.class",
                "skykimono.length"))
        .contains("1022 3 2 1028");
    assertThat(
            capture(
                "mesh-in-the-sky",
                "radios.back={kind: omni, range: 200km}",
                "network.radio=link",
                "network.backbone=back",
                "nodes.0.radios=[link]",
                "nodes.3.radios=[link]"))
        .contains("skymesh:skymits:ip:udp:aodv");
    assertThat(
            shell.tshark(
                "out/air.pcap",
                "skyccm.associated == 2",
                "skyccm.cluster",
                "skyccm.lifetime_ms",
                "skyccm.alt_m"))
        .containsOnly("1 2000 10000");
  }

  @Test
  void faultsCanBeSetAndEndedLiveButNotWithoutTheToken() throws Exception {
    shell.environment.put("SKYMESH_TOKEN", "secret");
    Job run =
        run(
                "local",
                "duration=12s",
                "network.routing=aodv",
                "network.options.aodv.rebootWait=false",
                "shards=2")
            .until("nodes ready;");
    RunPauser clock = new RunPauser(run.api(), "secret");
    clock.holdAfter(1);
    assertThat(shell.skymesh("fault", "cut", "a", "b").ok()).startsWith("1: from");
    clock.holdAfter(1.5);
    assertThat(shell.skymesh("why", "a", "b").ok()).contains("fault: link_cut");
    assertThat(shell.skymesh("fault", "end", "1").ok()).contains(" s to ");
    shell.skymesh("fault", "stop", "c").ok();
    clock.holdAfter(1.5);
    assertThat(shell.skymesh("why", "b", "c").ok()).contains("c is absent");
    shell.skymesh("fault", "restart", "c").ok();
    Job typo = shell.skymesh("fault", "degrade", "a", "bb", "--loss", "0.5");
    assertThat(typo.status()).isEqualTo(2);
    assertThat(typo.err()).contains("did you mean 'b'?");
    shell.environment.remove("SKYMESH_TOKEN");
    assertThat(shell.skymesh("fault", "stop", "a").status()).isOne();
    clock.release();
    assertThat(run.ok()).contains("3 set live");
    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(report.liveFaults()).hasSize(3).allMatch(fault -> fault.untilS() != null);
    assertThat(report.packets().reachable()).isPositive().isLessThan(report.packets().sent());
    assertThat(report.packets().delivered()).isPositive();
  }

  @ParameterizedTest
  @CsvSource({
    "aodv,netns",
    "olsr,netns",
    "dsdv,netns",
    "kimononet,netns",
    "aerorp,netns",
    "mesh-in-the-sky,docker"
  })
  void realPingsCrossThreeHops(String routing, String runtime) throws Exception {
    Fixtures.requireRuntime(runtime, "ping");
    run(
            runtime,
            "duration=7s",
            "traffic=",
            "network.routing=" + routing,
            "network.options={olsr: {hello: 250ms, tc: 500ms}, dsdv: {update: 1s, trigger: 100ms},"
                + " kimononet: {beacon: 1s}}",
            "apps=[{node: a, start: 3s, run: ping -i 0.2 -c 10 d}]")
        .ok();
    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(report.flows())
        .hasSize(2)
        .allSatisfy(
            flow -> {
              assertThat(flow.delivered()).isGreaterThan(5);
              assertThat(flow.meanHops()).isEqualTo(3);
            });
  }
}
