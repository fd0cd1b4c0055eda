package io.skymesh.runtime.run;

import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.scenario.Scenario;

/** A runtime. It connects the three roles, runs them to the end, and leaves nothing behind. */
public interface Runner {
  RunOutcome run(Scenario scenario, RunWatch watch, RunCaptures captures);

  /**
   * Removes the resources that are slow to remove. It is called after every {@link #run}, once the
   * results have been written.
   */
  default void cleanUp(Progress progress) {}
}
