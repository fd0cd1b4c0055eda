package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.topology.NodePlacement;
import io.skymesh.report.topology.TopologyMetrics;
import io.skymesh.report.topology.TopologySnapshot;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real flights. The expected topology is that of an independent implementation. */
class RecordedFlightsTest {
  private static Scenario replay(String file, String... more) {
    List<String> overrides = new ArrayList<>(List.of(more));
    overrides.add("nodes.0.tracks=" + Fixtures.replay(file));
    return Scenarios.load(Fixtures.ROOT.resolve("bench/replay.yaml"), overrides);
  }

  @ParameterizedTest
  @CsvSource({
    "500,dcp-kruskal,1970,498,0.60,37.0", "500,dcp-trt,1970,609,6.02,28.3",
        "500,dc-gg,1970,610,2.17,25.2", "500,dc-dt,1970,636,4.58,24.7",
    "2246,dcp-kruskal,42818,2269,0.37,76.0", "2246,dcp-trt,42818,2963,2.48,45.7",
        "2246,dc-gg,42818,3013,1.13,37.1", "2246,dc-dt,42818,3094,2.83,36.2"
  })
  void theTopologyIsTheReferencesAndDaemonsFormItOverTheAir(
      int nodes,
      String algorithm,
      int pairsInRange,
      int connections,
      double oneWayPercent,
      double hops) {
    Scenario scenario =
        replay(
            "us-" + nodes + "-snapshot.csv",
            "duration=1ms",
            "traffic=",
            "network.topology.algorithm=" + algorithm);
    TopologyMetrics metrics =
        TopologyMetrics.of(
            TopologySnapshot.form(NodePlacement.of(scenario, 0)),
            NodePlacement.of(scenario, Nanos.SECOND));
    assertThat(metrics.pairsInRange()).isEqualTo(pairsInRange);
    assertThat(metrics.connections()).isCloseTo(connections, withinPercentage(1));
    assertThat(100 * metrics.oneWayShare()).isCloseTo(oneWayPercent, withinPercentage(5));
    assertThat(metrics.meanHops()).isCloseTo(hops, withinPercentage(3));
    assertThat(metrics.crossings()).isZero();
    assertThat(metrics.joinedPairsRatio()).isEqualTo(1);
    if (nodes == 500) {
      Simulation simulation = new Simulation(scenario);
      simulation.finish();
      assertThat(simulation.counts().links()).isEqualTo(metrics.connections());
    }
  }

  @ParameterizedTest
  @CsvSource({"us-500-10min.csv,2.1", "us-2246-10min.csv,1.5"})
  void tagDeliversWhatIsReachableInFewMoreHopsThanTheShortestPath(String file, double maxStretch) {
    List<Report> reports =
        Stream.of("tag", "shortest-path")
            .parallel()
            .map(
                routing ->
                    new Simulation(
                            replay(
                                file,
                                "duration=2500ms",
                                "traffic.0={pairs: 1000, stop: 2s}",
                                "network.routing=" + routing))
                        .finish())
            .toList();
    for (Report report : reports) {
      Fixtures.assertAddsUp(report);
      assertThat(report.packets().reachable()).isGreaterThan(1_500);
      assertThat(report.packets().delivered())
          .isCloseTo(report.packets().reachable(), withinPercentage(0.1));
    }
    assertThat(reports.get(0).hops().mean() / reports.get(1).hops().mean())
        .isBetween(1.0, maxStretch);
  }

  @Test
  void uncleanedRadarTracksRunWhole() {
    Report report =
        new Simulation(
                replay(
                    "detroit-20min.csv",
                    "duration=20min",
                    "traffic.0.pairs=50",
                    "network.topology.interval=5s"))
            .finish();
    Fixtures.assertAddsUp(report);
    assertThat(report.nodes()).isEqualTo(470);
    assertThat(report.packets().delivered())
        .isCloseTo(report.packets().reachable(), withinPercentage(5));
  }

  @Test
  void aScenarioRunsStraightFromARawFeedAndFromItsPortableCopy(@TempDir Path folder)
      throws IOException {
    Scenario scenario =
        replay(
            "../formats/faa-stream.csv.gz",
            "duration=3s",
            "traffic.0={pairs: 100, stop: 2s}",
            "nodes.0.columns={id: 3, time: 4, lon: 5, lat: 6, heading: 7, speed: '8:kt', alt:"
                + " '9:fl'}",
            "nodes.0.from=2013-06-22T00:03:00Z",
            "nodes.0.reckon=10min",
            "nodes.0.minAlt=10000ft",
            "nodes.0.generalAviation=false",
            "nodes.0.area={south: 24, west: -125, north: 50, east: -66}",
            "nodes.0.sample=400");
    assertThat(scenario.ids()).hasSize(400).noneMatch(id -> id.matches("N\\d.*"));
    assertThat(scenario.segments().stream().flatMap(List::stream))
        .allMatch(segment -> segment.from().altM() >= 3048);
    Report report = new Simulation(scenario).finish();
    assertThat(report.packets().reachable()).isGreaterThan(50);
    // A packet that had no path may wander until the next epoch gives it one.
    assertThat(report.flows()).allMatch(flow -> flow.delivered() >= flow.reachable());
    for (Map.Entry<String, Path> file : scenario.source().files().entrySet()) {
      Files.createDirectories(folder.resolve(file.getKey()).getParent());
      Files.copy(file.getValue(), folder.resolve(file.getKey()));
    }
    Path copy = Files.writeString(folder.resolve("s.json"), scenario.source().json());
    assertThat(Scenarios.load(copy, List.of()).segments()).isEqualTo(scenario.segments());
  }
}
