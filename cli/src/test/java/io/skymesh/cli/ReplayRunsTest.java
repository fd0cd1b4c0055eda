package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.GroupResult;
import io.skymesh.report.Report;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.tracks.feed.LiveTracks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Traffic to the places of a feed, in virtual time. Of five places, one is taken from 2 s to 6 s.
 */
class ReplayRunsTest {
  private static final String SCENARIO =
      """
      duration: 10s
      radios: {air: {kind: omni, range: 1km}}
      nodes:
        - {id: base, at: {lat: 0, lon: 0, alt: 100m}}
        - {live: stream, count: 5, prefix: s, replay: t.csv}
      network: {routing: direct}
      """;

  @TempDir Path folder;

  /** Each flow has ten packets a second. */
  private Report run(String ends, String location) throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        LiveTracks.HEADER + "\ns2,2,0,0.001,100,0,0,0,A,0\ns2,6,0,0.001,100,0,0,0,A,1\n");
    String traffic = "traffic=[{" + ends + ", rate: 8kbps, size: 100B}]";
    return new Simulation(SimFolder.load(folder, SCENARIO, traffic, "network.location=" + location))
        .finish();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          from: base, to: "s*"          | oracle  | 40  | 40
          from: base, to: "s*"          | learned | 40  | 40
          from: base, to: "s*", pick: 5 | oracle  | 40  | 40
          pairs: 30                     | oracle  | 80  | 80
          from: base, to: s2            | oracle  | 100 | 40
          """)
  void onlyAFlowThatNamesAPlaceSendsToItWhileItIsEmpty(
      String ends, String location, long sent, long delivered) throws IOException {
    Report report = run(ends, location);

    Fixtures.assertAddsUp(report);
    Report.Packets packets = report.packets();
    assertThat(List.of(packets.sent(), packets.reachable(), packets.delivered()))
        .containsExactly(sent, delivered, delivered);
  }

  @Test
  void anEmptyPlaceExpectsNoBroadcast() throws IOException {
    GroupResult all = run("from: base, group: all", "oracle").groups().getFirst();

    assertThat(List.of(all.sent(), all.expected(), all.received())).containsExactly(100L, 40L, 40L);
  }
}
