package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skymesh.cli.run.Scenarios;
import io.skymesh.cli.sim.Simulation;
import io.skymesh.controller.report.Report;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.geo.Fix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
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
  @CsvSource({"us-500-snapshot.csv,1970,610", "us-2246-snapshot.csv,42818,3013"})
  void daemonsFormTheReferenceTopologyOverTheAir(String file, int pairsInRange, int connections) {
    Scenario scenario = replay(file, "duration=500ms", "traffic=");
    List<Fix> fixes =
        scenario.segments().stream().map(segments -> segments.getFirst().from().fix()).toList();
    long inRange =
        IntStream.range(0, fixes.size())
            .mapToLong(
                i ->
                    fixes.stream()
                        .limit(i)
                        .filter(fix -> fix.distanceM(fixes.get(i)) <= 200_000)
                        .count())
            .sum();
    assertThat(inRange).isEqualTo(pairsInRange);
    Simulation simulation = new Simulation(scenario);
    simulation.finish();
    assertThat(simulation.counts().links()).isCloseTo(connections, withinPercentage(1));
  }

  @Test
  void fiveHundredAircraftDeliverNearlyAllThatIsReachable() {
    Report report = new Simulation(replay("us-500-10min.csv")).finish();
    Fixtures.assertAddsUp(report);
    assertThat(report.packets().sent()).isEqualTo(200 * 75);
    assertThat(report.packets().delivered())
        .isCloseTo(report.packets().reachable(), withinPercentage(0.5));
    assertThat(report.deliveryRatio())
        .as("about a fifth of the pairs are unjoined")
        .isBetween(0.7, 0.9);
  }

  @Test
  void uncleanedRadarTracksRunWhole() {
    Report report =
        new Simulation(replay("detroit-20min.csv", "duration=20min", "traffic.0.pairs=50"))
            .finish();
    Fixtures.assertAddsUp(report);
    assertThat(report.nodes()).isEqualTo(470);
    assertThat(report.packets().delivered())
        .isCloseTo(report.packets().reachable(), withinPercentage(5));
  }
}
