package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.Json;
import io.skymesh.core.air.Frame;
import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.capture.View;
import io.skymesh.node.model.topology.PlanningPool;
import io.skymesh.report.Report;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which {@code sim} saves work change no result. */
class EngineShortcutsTest {
  private static Scenario airliners(String override) {
    return Scenarios.load(
        Fixtures.ROOT.resolve("scenarios/hello.yaml"),
        List.of("nodes.1.count=120", "duration=12s", override));
  }

  private static String report(Simulation simulation) {
    return Json.pretty(simulation.finish());
  }

  /** At the slow rate, reports still arrive after the plans have been prepared. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "seed=2",
        "radios.adsb.rate=2kbps",
        "network.topology.predict=5s",
        "network.location=learned"
      })
  void theReportIsTheSameOnAnyNumberOfThreads(String override) {
    Scenario scenario = airliners(override);
    String alone = report(new Simulation(scenario, PlanningPool.withoutThreads()));
    AtomicInteger started = new AtomicInteger();
    try (ForkJoinPool threads = new ForkJoinPool(3)) {
      PlanningPool three =
          new PlanningPool(
              task -> {
                started.incrementAndGet();
                threads.execute(task);
              },
              3);
      assertThat(report(new Simulation(scenario, three))).isEqualTo(alone);
    }
    assertThat(started).hasValue(3 * 13);
    assertThat(report(new Simulation(scenario, new PlanningPool(_ -> {}, 1))))
        .as("with a thread that never gets its turn")
        .isEqualTo(alone);
  }

  /** A capture needs the exact position of every receiver, and so turns the bounds off. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "radios.adsb.range=120km",
        "radios.adsb.ber=1e-3",
        "events=[{at: 2300ms, jam: {lat: 41, lon: -81}, radius: 150km, for: 5s, radio: adsb}]"
      })
  void boundsAndExactPositionsAgreeOnWhoHearsAReport(String override) {
    Scenario scenario = airliners(override);
    AtomicInteger bounded = new AtomicInteger();
    AtomicInteger exact = new AtomicInteger();
    Simulation captured = counting(scenario, exact);
    captured.capture(new CaptureSpec(View.AIR, List.of()), _ -> {});
    assertThat(report(counting(scenario, bounded)))
        .isEqualTo(report(captured))
        .isEqualTo(report(new Simulation(scenario)));
    assertThat(bounded).hasValue(exact.get()).hasValueGreaterThan(10_000);
  }

  @Test
  void rewritingHeadersInPlaceEqualsGivingEachNodeItsOwnCopy() {
    for (String routing : List.of("tag", "tag-unaware", "gfg", "goafr+", "shortest-path")) {
      Scenario scenario = airliners("network.routing=" + routing);
      Simulation copying =
          new Simulation(
              scenario,
              frame ->
                  new Frame(
                      frame.radio(),
                      frame.from(),
                      frame.to(),
                      frame.kind(),
                      frame.trace(),
                      frame.offeredNs(),
                      frame.bytes().clone()));
      Set<byte[]> arrays = Collections.newSetFromMap(new IdentityHashMap<>());
      Report inPlace =
          new Simulation(
                  scenario,
                  frame -> {
                    if (frame.carriesData()) {
                      arrays.add(frame.bytes());
                    }
                    return frame;
                  })
              .finish();
      assertThat(Json.pretty(inPlace)).isEqualTo(report(copying));
      assertThat((long) arrays.size())
          .as("with " + routing)
          .isLessThan(inPlace.frames().data() / 3);
    }
  }

  private static Simulation counting(Scenario scenario, AtomicInteger reports) {
    return new Simulation(
        scenario,
        frame -> {
          reports.addAndGet(frame.kind() == Frame.Kind.POSITION ? 1 : 0);
          return frame;
        });
  }
}
