package io.skymesh.runtime.run;

import io.skymesh.controller.live.Status;
import io.skymesh.core.RunFailedException;
import io.skymesh.report.Report;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/** A runtime: it wires the three roles together, runs them to the end, and leaves nothing. */
public interface Runner {
  Outcome run(Scenario scenario, RunWatch watch, RunCaptures captures);

  /**
   * Removes what takes long to remove. It follows every {@link #run}, once the results are safe.
   */
  default void cleanUp(Progress progress) {}

  /**
   * What came of a run.
   *
   * @param page the report as HTML
   * @param last the controller's last status; null in {@code sim}
   */
  record Outcome(Report report, String page, @Nullable Status last) {
    public static Outcome fetch(ApiClient client, Status last) {
      return new Outcome(client.report(), client.text("/report.html"), last);
    }

    /** Fails the command, once the results are written, if the scenario expected more. */
    public void requireExpected() {
      if (!report.unmet().isEmpty()) {
        throw new RunFailedException("not as expected: " + String.join("; ", report.unmet()));
      }
    }
  }
}
