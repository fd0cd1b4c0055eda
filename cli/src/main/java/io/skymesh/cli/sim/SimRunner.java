package io.skymesh.cli.sim;

import io.skymesh.cli.capture.RunCaptures;
import io.skymesh.cli.run.RunWatch;
import io.skymesh.cli.run.Runner;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.time.Nanos;

/** Runs a {@link Simulation} in slices, between which the user sees progress and can interrupt. */
public final class SimRunner implements Runner {
  private static final long SLICE_NS = 100 * Nanos.MILLISECOND;

  @Override
  public Outcome run(Scenario scenario, RunWatch watch, RunCaptures captures) {
    Simulation simulation = new Simulation(scenario);
    captures.attach(simulation);
    long durationNs = scenario.rules().durationNs();
    for (long timeNs = 0; timeNs < durationNs; timeNs += SLICE_NS) {
      simulation.runUntil(timeNs);
      watch.interruption().check();
      if (watch.progress().due()) {
        watch
            .progress()
            .show(Nanos.toSeconds(timeNs), Nanos.toSeconds(durationNs), simulation.counts());
      }
    }
    return new Outcome(simulation.finish(), null);
  }
}
