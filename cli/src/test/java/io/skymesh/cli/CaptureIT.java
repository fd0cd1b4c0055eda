package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.cli.Shell.Job;
import io.skymesh.core.Text;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.report.Report;
import io.skymesh.runtime.client.ApiClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Captures from the real command, read by tshark. */
class CaptureIT {
  private static final String FAULTY =
      "_ws.malformed || _ws.lua.error || _ws.expert.severity >= error";

  /** 150 km of ground is a chord of 150,231 m at 10 km up. A frame is 1000 + 28 + 54 bytes. */
  private static final double HOP_NS = 150_231 / 0.299792458 + 1_082 * 0.8;

  @RegisterExtension final Shell shell = new Shell();

  private Job run(String... more) throws IOException {
    Fixtures.chainFile(shell.folder);
    return shell.skymesh(
        Stream.concat(Stream.of("run", "chain.yaml", "--out", "out"), Stream.of(more))
            .toArray(String[]::new));
  }

  private Job capture(String arguments) throws Exception {
    return shell.skymesh(("capture " + arguments).split(" ")).until("Capturing");
  }

  private void awaitBytes(String file) throws Exception {
    Fixtures.await("records in " + file, () -> Files.size(shell.folder.resolve(file)) > 20_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sim", "local"})
  void bothViewsHoldExactlyWhatTheReportCounts(String runtime) throws Exception {
    String out =
        run(
                "--runtime",
                runtime,
                "--pcap",
                "--set",
                "radios.link.ber=2e-5",
                "--set",
                "radios.link.rate=600kbps",
                "--set",
                "radios.link.queue=5",
                "--set",
                "traffic.0.stop=2500ms",
                "--set",
                "nodes.1.id=b é")
            .ok();
    Report report = shell.report("out");
    ChannelStats.Frames frames = report.frames();
    assertThat(out)
        .contains(
            "Capture: " + Text.count(frames.data() + frames.control() + frames.unsent(), "frame"))
        .doesNotContain("INCOMPLETE");
    assertThat(shell.tshark("out/air.pcap", FAULTY)).isEmpty();
    assertThat(
            shell
                .tshark("out/air.pcap", "", "skymesh.sent", "frame.protocols", "skymesh.fate")
                .stream()
                .collect(
                    Collectors.groupingBy(
                        line -> line.replaceFirst(":udp\\S*", "").strip(), Collectors.counting())))
        .isEqualTo(
            Map.of(
                "1 skymesh:skypos", frames.control(),
                "1 skymesh:skytag:ip", frames.data() - report.packets().dropped().get("bit_error"),
                "1 skymesh:skytag:ip bit_error", report.packets().dropped().get("bit_error"),
                "0 skymesh:skytag:ip queue_full", report.packets().dropped().get("queue_full")));
    assertThat(
            shell.tshark(
                "out/air.pcap",
                "skypos && skymesh.sender == \"b é\"",
                "skymesh.radio",
                "skymesh.receiver"))
        .hasSize(3)
        .allMatch(line -> line.matches("adsb (a,c|c,a)"));
    assertThat(shell.tshark("out/ip.pcap", FAULTY)).isEmpty();
    assertThat(
            shell.tshark("out/ip.pcap", "", "ip.src", "ip.dst", "ip.checksum.status", "udp.length"))
        .hasSize((int) report.packets().sent())
        .containsOnly("198.18.0.1 198.18.0.4 1 1008");
  }

  @Test
  void theAirViewHasTheModelsDistancesDelaysAndPositions() throws Exception {
    run("--runtime", "sim", "--pcap").ok();
    List<double[]> hops =
        shell
            .tshark(
                "out/air.pcap",
                "ip.id == 7",
                "frame.time_epoch",
                "skymesh.delay_ns",
                "skymesh.distance_m",
                "skytag.hops_left")
            .stream()
            .map(line -> Stream.of(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    assertThat(hops).hasSize(3);
    for (int i = 0; i < 3; i++) {
      assertThat(hops.get(i)[0] - hops.getFirst()[0]).isCloseTo(i * HOP_NS / 1e9, within(1e-8));
      assertThat(hops.get(i)[1]).isCloseTo(HOP_NS, within(5.0));
      assertThat(hops.get(i)[2]).isCloseTo(150_231, within(1.0));
      assertThat(hops.get(i)[3]).isEqualTo(1_023 - i);
    }
    String[] position =
        shell
            .tshark(
                "out/air.pcap", "skypos.address == 0", "skypos.lat", "skypos.lon", "skypos.alt_m")
            .getFirst()
            .split(" ");
    assertThat(Stream.of(position).mapToDouble(Double::parseDouble).toArray())
        .containsExactly(new double[] {39, -96, 10_000}, within(1e-6));
  }

  @Test
  void rotationLosesNothingAndLeavesNoPartOfAnEarlierCapture() throws Exception {
    run("--runtime", "sim", "--pcap", "--rotate", "120kB").ok();
    List<String> parts =
        shell.leftOver("out").stream().filter(name -> name.startsWith("ip")).sorted().toList();
    assertThat(parts).containsExactly("ip.pcap", "ip_00002.pcap", "ip_00003.pcap");
    List<Integer> ids = new ArrayList<>();
    for (String part : parts) {
      assertThat(Files.size(shell.folder.resolve("out").resolve(part)))
          .isLessThanOrEqualTo(120_000);
      shell.tshark("out/" + part, "", "ip.id").forEach(id -> ids.add(Integer.decode(id)));
    }
    assertThat(ids).isEqualTo(IntStream.range(0, 300).boxed().toList());
    run("--runtime", "sim", "--pcap").ok();
    assertThat(shell.leftOver("out"))
        .containsExactlyInAnyOrder(
            "air.pcap",
            "ip.pcap",
            "junit.xml",
            "report.json",
            "run.json",
            "report.html",
            "flows.csv",
            "resolved-scenario.json");
    Job without = run("--runtime", "sim");
    without.ok();
    assertThat(without.err()).contains("also holds air.pcap and ip.pcap of an earlier run");
  }

  @Test
  void liveCapturesChooseByNodeLinkAndFilterAndSurviveSignals() throws Exception {
    Job run =
        run(
                "--set",
                "duration=4min",
                "--set",
                "traffic.1={from: c, to: b, rate: 80kbps, size: 100B}")
            .until("nodes ready;");
    Job source = capture("--view ip --node a -w a.pcap");
    Job sink = capture("--view ip --node d -w d.pcap");
    Job link = capture("--link c b -w -");
    Job filtered = capture("--filter len==128 -w small.pcap");
    awaitBytes("small.pcap");
    awaitBytes("d.pcap");
    assertThat(shell.skymesh("capture", "-w", "d.pcap").output())
        .contains("another skymesh command is writing d.pcap");
    shell.pressCtrlC(sink);
    source.process().destroy();
    link.process().destroy();
    filtered.process().destroyForcibly();
    assertThat(List.of(sink.status(), source.status(), link.status(), filtered.status()))
        .containsExactly(130, 143, 143, 137);
    assertThat(run.process().isAlive()).isTrue();

    List<String> received = shell.tshark("d.pcap", "", "ip.id", "frame.time_epoch");
    assertThat(sink.err()).contains(Text.count(received.size(), "packet") + " in d.pcap");
    Map<String, Double> sentS =
        shell.tshark("a.pcap", "", "ip.id", "frame.time_epoch").stream()
            .collect(
                Collectors.toMap(
                    line -> line.split(" ")[0], line -> Double.parseDouble(line.split(" ")[1])));
    assertThat(
            received.stream()
                .map(line -> line.split(" "))
                .filter(fields -> sentS.containsKey(fields[0])))
        .hasSizeGreaterThan(10)
        .allSatisfy(
            fields ->
                assertThat((Double.parseDouble(fields[1]) - sentS.get(fields[0])) * 1e9)
                    .isCloseTo(3 * HOP_NS, within(15.0)));
    assertThat(
            shell.tshark(
                link.outFile().toString(), "ip", "skymesh.sender", "skymesh.receiver", "ip.len"))
        .containsOnly("b c 1028", "c b 128");
    assertThat(shell.tshark("small.pcap", "", "skymesh.sender", "ip.len")).containsOnly("c 128");
  }

  @Test
  void aReaderThatStopsReadingNeverStallsForwardingAndIsToldWhatItLost() throws Exception {
    Job run =
        run(
                "--set",
                "duration=4min",
                "--set",
                "traffic.0={from: a, to: d, rate: 40Mbps, size: 8000B}")
            .until("nodes ready;");
    String pipeline =
        "set -o pipefail; \"$0\" capture -w - | { until [ -e go ]; do sleep 0.1; done; cat"
            + " >slow.pcap; }";
    Job slow =
        shell
            .start("bash", "-c", pipeline, Fixtures.ROOT.resolve("skymesh").toString())
            .until("Capturing");
    ApiClient api = new ApiClient(run.api());
    try {
      // Over three hops, 4,000 packets are 97 MB: more than the feed's window and every buffer.
      long before = api.status().counts().delivered();
      Fixtures.await(
          "deliveries past the blocked reader",
          () -> api.status().counts().delivered() > before + 4_000);
    } finally {
      Files.createFile(shell.folder.resolve("go"));
    }
    Fixtures.await(
        "the reader to catch up",
        () -> shell.folder.resolve("slow.pcap").toFile().length() > 60_000_000);
    assertThat(api.status().counts().dropped()).isZero();
    shell.skymesh("down").ok();
    assertThat(slow.status()).isOne();
    assertThat(slow.err()).contains("INCOMPLETE");
    assertThat(shell.tshark("slow.pcap", FAULTY)).isEmpty();
  }

  @Test
  void aPipeFeedsWiresharksLiveCapture() throws Exception {
    Fixtures.requireTool("tshark");
    run("--set", "duration=4min").until("nodes ready;");
    String pipeline =
        "set -o pipefail; \"$0\" capture --view ip -w - | tshark -n -i - -c 5 -T fields -e ip.dst";
    assertThat(
            shell.start("bash", "-c", pipeline, Fixtures.ROOT.resolve("skymesh").toString()).ok())
        .isEqualTo("198.18.0.4\n".repeat(5));
  }

  @Test
  void badRequestsAreNamedAndCostNoFile() throws Exception {
    run("--set", "duration=4min").until("nodes ready;");
    Path earlier = Files.writeString(shell.folder.resolve("x.pcap"), "earlier");
    Map<String, String> faults =
        Map.of(
            "--node bb",
            "did you mean 'b'?",
            "--link a a",
            "two different ends",
            "--filter tpc",
            "is not a filter",
            "--view pi",
            "unknown view",
            "--rotate 5",
            "needs a unit");
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      Job job = shell.skymesh(("capture -w x.pcap " + fault.getKey()).split(" "));
      assertThat(job.status()).isEqualTo(2);
      assertThat(job.err()).hasLineCount(1).contains(fault.getValue());
    }
    shell.environment.put("SKYMESH_JAVA_OPTS", "-Dorg.pcap4j.core.pcapLibName=absent");
    Job withoutLibpcap = shell.skymesh("capture", "-w", "x.pcap", "--filter", "udp");
    assertThat(withoutLibpcap.status()).isEqualTo(1);
    assertThat(withoutLibpcap.err()).hasLineCount(1).contains("apt install libpcap");
    assertThat(earlier).hasContent("earlier");
  }
}
