package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Debian's BIRD over directional links. At 14 s, west and east turn to the second relay. */
class BirdIT {
  private static final Path SCENARIO = Fixtures.ROOT.resolve("scenarios/bird.yaml");

  /** The flow sends 20 packets a second, for the 20 s after the warm-up. */
  private static final long SENT = 400;

  @RegisterExtension final Shell shell = new Shell();

  @Test
  void oneSweepComparesBirdWithTag() throws Exception {
    Fixtures.requireRuntime("netns", "bird", "ip");
    shell
        .skymesh(
            "sweep",
            SCENARIO.toString(),
            "--runtime=netns",
            "--vary=network.routing=tag,external",
            "--seeds=1",
            "--out=out")
        .ok();

    List<NamedCsvRecord> runs;
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder().ofNamedCsvRecord(shell.read("out/runs.csv"))) {
      runs = rows.stream().toList();
    }
    assertThat(runs)
        .extracting(run -> run.getField("network.routing") + " " + run.getField("sent"))
        .containsExactly("tag " + SENT, "external " + SENT);
    String tag = "out/" + runs.getFirst().getField("folder");
    String bird = "out/" + runs.getLast().getField("folder");
    assertThat(shell.leftOver(tag + "/apps")).as("BIRD runs only under external").isEmpty();
    assertBirdFollowedTheTerminal(bird);
    assertThat(shell.report(tag).deliveryRatio()).isGreaterThan(shell.report(bird).deliveryRatio());
  }

  @Test
  void birdFollowsTheTerminalInDocker() throws Exception {
    Fixtures.requireRuntime("docker");
    shell.skymesh(Fixtures.run(SCENARIO, "docker", "--pcap")).ok();

    assertBirdFollowedTheTerminal("out");
    assertThat(shell.tshark("out/air.pcap", "ospf.msg.hello", "skymesh.sender"))
        .containsOnly("west", "east", "first", "second");
    assertThat(shell.tshark("out/air.pcap", "udp.dstport == 9", "skymesh.sender"))
        .containsSubsequence("west", "first", "west", "second");
    assertThat(shell.tshark("out/air.pcap", "_ws.malformed || _ws.lua.error")).isEmpty();
  }

  private void assertBirdFollowedTheTerminal(String out) throws IOException {
    assertThat(shell.read(out + "/apps/before.west.out"))
        .contains("198.18.0.2 via 198.18.0.3 dev link0 proto bird");
    assertThat(shell.read(out + "/apps/after.west.out"))
        .contains("198.18.0.2 via 198.18.0.4 dev link0 proto bird")
        .doesNotContain("via 198.18.0.3");
    Report report = shell.report(out);
    Fixtures.assertAddsUp(report);
    assertThat(report.hops().mean()).isEqualTo(2);
    // The first relay can have carried only the packets of the 6 s from the warm-up to the turn.
    assertThat(report.packets().delivered()).isStrictlyBetween(6 * 20L, SENT);
  }
}
