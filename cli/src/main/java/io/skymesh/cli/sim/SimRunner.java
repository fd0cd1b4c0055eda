package io.skymesh.cli.sim;

import io.skymesh.cli.capture.RunCaptures;
import io.skymesh.cli.run.RunWatch;
import io.skymesh.cli.run.Runner;
import io.skymesh.controller.report.Report;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.controller.view.Mapper;
import io.skymesh.controller.view.Replay;
import io.skymesh.controller.view.ReportPage;
import io.skymesh.core.time.Nanos;
import java.util.List;

/** Runs a {@link Simulation} in slices, between which the user sees progress and can interrupt. */
public final class SimRunner implements Runner {
  private static final long SLICE_NS = 100 * Nanos.MILLISECOND;

  @Override
  public Outcome run(Scenario scenario, RunWatch watch, RunCaptures captures) {
    Simulation simulation = new Simulation(scenario);
    captures.attach(simulation);
    Replay replay = new Replay(new Mapper(scenario, List::of));
    long durationNs = scenario.rules().durationNs();
    for (long timeNs = 0; timeNs < durationNs; timeNs += SLICE_NS) {
      simulation.runUntil(timeNs + 1);
      if (timeNs >= replay.nextNs()) {
        replay.take(timeNs, simulation.survey(replay.mostLinks()));
      }
      watch.interruption().check();
      if (watch.progress().due()) {
        watch
            .progress()
            .show(Nanos.toSeconds(timeNs), Nanos.toSeconds(durationNs), simulation.counts());
      }
    }
    Report report = simulation.finish();
    return new Outcome(report, ReportPage.of(report, replay), null);
  }
}
