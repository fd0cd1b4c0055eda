package io.skymesh.cli.run;

import io.skymesh.cli.capture.RunCaptures;
import io.skymesh.controller.live.Status;
import io.skymesh.controller.report.Report;
import io.skymesh.controller.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/** A runtime: it wires the three roles together, runs them to the end, and leaves nothing. */
public interface Runner {
  Outcome run(Scenario scenario, RunWatch watch, RunCaptures captures);

  /**
   * What came of a run.
   *
   * @param last the controller's last status; null in {@code sim}
   */
  record Outcome(Report report, @Nullable Status last) {}
}
