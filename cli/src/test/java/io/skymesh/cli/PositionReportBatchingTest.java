package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.Frame;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Between containers, the channel sends position reports in batches. Here it does so in virtual
 * time.
 */
class PositionReportBatchingTest {
  @ParameterizedTest
  @ValueSource(strings = {"shards=1", "shards=3", "network.topology.predict=5s"})
  void batchingChangesNoLinkAndNoResult(String override) {
    Scenario scenario =
        Scenarios.load(
            Fixtures.ROOT.resolve("scenarios/hello.yaml"), List.of("duration=12s", override));
    AtomicLong batched = new AtomicLong();
    Simulation plain = new Simulation(scenario);
    Simulation batching =
        new Simulation(
            scenario,
            frame -> {
              // A released report carries the time of its release, after the time for making
              // reports.
              if (frame.kind() == Frame.Kind.POSITION
                  && Math.floorMod(frame.offeredNs(), Nanos.SECOND) >= 555 * Nanos.MILLISECOND) {
                batched.incrementAndGet();
              }
              return frame;
            });
    batching.batchPositionReports();

    for (long timeNs = 1; timeNs < 12 * Nanos.SECOND; timeNs += Nanos.SECOND / 2) {
      plain.runUntil(timeNs);
      batching.runUntil(timeNs);
      assertThat(links(batching)).as("at %d ns", timeNs).isNotEmpty().isEqualTo(links(plain));
    }

    assertThat(batched.get()).isGreaterThan(1_000);
    assertThat(batching.finish()).usingRecursiveComparison().isEqualTo(plain.finish());
  }

  private static List<Long> links(Simulation simulation) {
    return simulation.linkSnapshot(Integer.MAX_VALUE).stream()
        .flatMapToLong(shard -> Arrays.stream(shard.links()))
        .sorted()
        .boxed()
        .toList();
  }
}
