package io.skymesh.runtime.run;

import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.scenario.Scenario;

/** A runtime: it wires the three roles together, runs them to the end, and leaves nothing. */
public interface Runner {
  RunOutcome run(Scenario scenario, RunWatch watch, RunCaptures captures);

  /**
   * Removes what takes long to remove. It follows every {@link #run}, once the results are safe.
   */
  default void cleanUp(Progress progress) {}
}
