package io.skymesh.runtime.apps;

import io.skymesh.core.Text;
import io.skymesh.report.AppOutcome;
import io.skymesh.scenario.App;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one app, as {@code apps.json} has it. Times are scenario time.
 *
 * @param status the exit status, or 128 plus the signal that ended the app; null if it never
 *     started
 * @param stopped whether the app was still running at its {@code stop} or at the run's end
 * @param stdout the path of the output, which like {@code stderr} is relative to the run's folder
 */
public record AppResult(
    String name,
    String node,
    List<String> command,
    @Nullable String image,
    double startedS,
    double endedS,
    @Nullable Integer status,
    boolean stopped,
    String stdout,
    String stderr) {
  boolean failed() {
    return status == null || (status != 0 && !stopped);
  }

  /**
   * Says why a required app has failed, or gives empty text if it has not. A check that hangs must
   * not pass, so only an app with a {@code stop} of its own may still be running when it is
   * stopped.
   */
  String failureIfRequired(boolean hasStop) {
    if (status != null && (stopped ? hasStop : status == 0)) {
      return "";
    }
    return status != null && stopped
        ? "on "
            + node
            + " it was still running when the run ended; give it a stop if it is meant to"
        : "on " + node + " it " + ending();
  }

  /** The outcome of the scenario's app with the given index. */
  AppOutcome outcome(int index, App app) {
    return new AppOutcome(
        index,
        startedS,
        endedS,
        app.required() ? !failureIfRequired(app.hasStop()).isEmpty() : failed(),
        ending());
  }

  String describe() {
    return name + " on " + node + " " + ending();
  }

  private String ending() {
    return status == null
        ? "did not start"
        : stopped
            ? Text.format("was stopped at %.1f s", endedS)
            : Text.format("ended at %.1f s with status %d", endedS, status);
  }
}
