package io.skymesh.runtime.control;

import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.store.StoredRun;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.helm.ReleaseRun;
import io.skymesh.runtime.helm.release.Release;
import io.skymesh.runtime.results.Results;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.scenario.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Fetches a run's results from its controller, and prints a summary. It waits for a run that has
 * not ended.
 *
 * @param runId the live run or an earlier run of a release; null for the live run
 */
public record ResultsFetcher(LiveRun live, @Nullable String runId) {
  private static final int MAX_NAMED = 20;
  private static final long UNREACHABLE_TIMEOUT_NS = 2 * Nanos.MINUTE;

  /**
   * Writes the results to a folder. If none is given, it chooses one as {@code skymesh run} does.
   */
  public void fetchInto(@Nullable Path out) {
    ApiClient client = live.api();
    Status status = client.status();
    boolean stored = keepsFolders(client, status);
    StoredRun earlier = stored ? earlier(client, status) : null;
    if (!stored
        && status.runtime().equals("helm")
        && runId != null
        && !status.runId().equals(runId)) {
      throw new RunFailedException(
          "an earlier run's results need the run's token in " + Token.VARIABLE);
    }
    Release release = live.release();
    try (Interruption interruption = new Interruption();
        Results results =
            new Results(
                out != null ? out : live.abandonedFolder(),
                earlier == null ? status.scenario() : earlier.scenario());
        Progress progress = Progress.onStandardError()) {
      RunWatch watch = RunWatch.withoutOwning(progress, interruption, results::checkpoint);
      try {
        if (!stored) {
          Status last = watch.follow(client::status, client, RunCaptures.none());
          RunOutcome outcome = RunOutcome.fetchOnceComplete(client, last, interruption::sleep);
          ReleaseRun.publish(outcome, source(client), results, progress);
          outcome.requireExpected();
          return;
        }
        ReleaseRun run =
            new ReleaseRun(
                client,
                release == null ? UNREACHABLE_TIMEOUT_NS : release.settings().silenceTimeoutNs(),
                watch,
                results);
        if (earlier == null && !status.earlierRuns().isEmpty()) {
          progress.note("Before this run, " + status.earlierRuns().getFirst());
        }
        StoredRun ended = earlier == null ? run.await() : earlier;
        run.fetch(ended, Map.of());
        run.printSummary(ended, Integer.MAX_VALUE);
      } finally {
        if (interruption.isRequested()) {
          watch.salvage(outcome -> ReleaseRun.publish(outcome, source(client), results, progress));
        }
      }
    }
  }

  /**
   * Returns whether the controller stores whole run folders, and this user has the token to fetch
   * them.
   */
  private static boolean keepsFolders(ApiClient client, Status status) {
    if (!status.runtime().equals("helm")) {
      return false;
    }
    boolean offered = client.offers("/internal/runs");
    if (!offered) {
      System.err.println(
          "skymesh: warning: only the report is fetched; any apps' output and captures need the"
              + " run's token in "
              + Token.VARIABLE
              + ", or --release");
    }
    return offered;
  }

  /** Returns the stored run that {@code runId} names, or null if the live run is wanted. */
  private @Nullable StoredRun earlier(ApiClient client, Status status) {
    String id = runId;
    if (id == null || id.equals(status.runId())) {
      return null;
    }
    List<StoredRun> runs = client.runs();
    return runs.stream()
        .filter(run -> run.id().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "the release has no run "
                        + Text.quote(id)
                        + "; it has "
                        + (runs.isEmpty()
                            ? "none"
                            : Text.list(runs.stream().map(StoredRun::id).toList(), MAX_NAMED))));
  }

  private static Scenario.Source source(ApiClient client) {
    return new Scenario.Source(scenario(client), Map.of());
  }

  /**
   * Fetches the resolved scenario, or returns empty text. Unlike the report, the scenario needs the
   * run's token.
   */
  private static String scenario(ApiClient client) {
    try {
      return client.text("/internal/scenario");
    } catch (RunFailedException e) {
      System.err.println("skymesh: warning: the resolved scenario is left out: " + e.getMessage());
      return "";
    }
  }
}
