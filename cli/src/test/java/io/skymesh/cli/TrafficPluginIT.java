package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.traffic.TrafficModel;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FlowResult;
import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's traffic model, built as one class in a user's jar. */
class TrafficPluginIT {
  private static final String PAGE = "reference/plugins/traffic.md";
  private static final long START_NS = 500 * Nanos.MILLISECOND;
  private static final long PERIOD_NS = 20 * Nanos.MILLISECOND;
  private static final int HEADER_BYTES = 28;

  @TempDir static Path folder;

  private static OutsideJar jar;
  private static String scenario;

  private record Captured(long timeNs, int bytes) {}

  @BeforeAll
  static void buildJar() throws IOException {
    String video = OutsideJar.blocks(PAGE, "java").getFirst();
    scenario = OutsideJar.blocks(PAGE, "yaml").getFirst();
    Files.writeString(folder.resolve("video.yaml"), scenario);
    jar =
        new OutsideJar(folder)
            .plugin(TrafficModel.class, video)
            .plugin(
                TrafficModel.class,
                variant(video, "unseeded", "flow.random()", "new java.util.Random()"))
            .plugin(
                TrafficModel.class,
                variant(
                    video,
                    "growing",
                    "frame % 10 == 0 ?",
                    "frame == 120 ? 9001 : frame % 10 == 0 ?"))
            .build();
  }

  private static String variant(String source, String name, String from, String to) {
    assertThat(source).contains(from);
    return source
        .replace("package example", "package " + name)
        .replace("\"video\"", "\"" + name + "\"")
        .replace(from, to);
  }

  /** Runs the page's scenario, and reads the packets as their source sent them. */
  private static List<Captured> capture(String runtime) throws Exception {
    jar.skymesh(
            "run",
            "video.yaml",
            "--runtime",
            runtime,
            "--out",
            runtime,
            "--pcap",
            "--set",
            "timeScale=auto")
        .ok();
    ByteBuffer pcap = ByteBuffer.wrap(Files.readAllBytes(folder.resolve(runtime + "/ip.pcap")));
    pcap.order(pcap.getInt(0) == 0xa1b23c4d ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    List<Captured> packets = new ArrayList<>();
    for (int at = 24; at < pcap.limit(); at += 16 + pcap.getInt(at + 8)) {
      long timeNs = pcap.getInt(at) * Nanos.SECOND + pcap.getInt(at + 4);
      packets.add(new Captured(timeNs, pcap.getInt(at + 12)));
    }
    return packets;
  }

  @Test
  void simSendsThePacketsOfTheModelsFormulaAndLocalSendsTheSame() throws Exception {
    List<Captured> packets = capture("sim");
    assertThat(packets).hasSize(150);
    double sumOfDelays = 0;
    for (int frame = 0; frame < packets.size(); frame++) {
      long delayNs = packets.get(frame).timeNs() - START_NS - frame * PERIOD_NS;
      assertThat(delayNs).isBetween(0L, PERIOD_NS - 1);
      assertThat(packets.get(frame).bytes())
          .isEqualTo((frame % 10 == 0 ? 1_200 : 300) + HEADER_BYTES);
      sumOfDelays += (double) delayNs / PERIOD_NS;
    }
    // The mean of 150 uniform draws is 0.5, with a standard deviation of sqrt(1 / 12 / 150) =
    // 0.024.
    assertThat(sumOfDelays / 150).isBetween(0.4, 0.6);

    assertThat(capture("local")).containsExactlyInAnyOrderElementsOf(packets);
  }

  @Test
  void theChannelWorksOutTheSamePacketsAsTheirSources() throws Exception {
    // The drone stops in the middle of frame 75, so each role must agree on that frame's draw.
    Report report =
        jar.run(
            scenario,
            "sim",
            "traffic=[" + "{pairs: 2, pattern: video, period: 20ms, stop: 3s},".repeat(20) + "]",
            "events=[{at: 1510ms, stop: drone}]");
    List<FlowResult> fromDrone =
        report.flows().stream().filter(flow -> flow.from().equals("drone")).toList();
    assertThat(fromDrone).hasSize(20).allMatch(flow -> flow.reachable() == flow.sent());
    assertThat(fromDrone).extracting(FlowResult::sent).containsOnly(75L, 76L);
  }

  @Test
  void aKeyOfAnotherModelIsRefused() throws Exception {
    OutsideJar.Result result =
        jar.skymesh("validate", "video.yaml", "--set", "traffic.0.rate=1Mbps");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("traffic.0.rate: goes with 'pattern: constant'");
  }

  @Test
  void aModelWithUnseededDrawsIsRefusedBeforeTheRun() throws Exception {
    OutsideJar.Result result =
        jar.skymesh("validate", "video.yaml", "--set", "traffic.0.pattern=unseeded");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("traffic model 'unseeded' gave two different sequences");
  }

  @Test
  void aPacketThatBreaksALimitInMidRunEndsTheRunWithItsCause() throws Exception {
    OutsideJar.Result result =
        jar.skymesh("run", "video.yaml", "--runtime", "sim", "--set", "traffic.0.pattern=growing");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .contains("traffic model 'growing' gave a payload of 9001B", "(packet 120 of flow 0)")
        .doesNotContain("\tat ");
  }
}
