package io.skymesh.cli;

import io.skymesh.cli.capture.RunCaptures;
import io.skymesh.cli.run.ApiClient;
import io.skymesh.cli.run.Interruption;
import io.skymesh.cli.run.Progress;
import io.skymesh.cli.run.Results;
import io.skymesh.cli.run.RunWatch;
import io.skymesh.cli.run.Runner;
import io.skymesh.cli.run.Summary;
import io.skymesh.controller.live.Status;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.RunFailedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh report}. */
@Command(
    name = "report",
    description =
        "Fetches the report of a run under Helm, waiting for its end, and prints a summary.")
final class ReportCommand implements Runnable {
  @Mixin private LiveRunOptions live = new LiveRunOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go (default: runs/<name>-<time>).")
  private @Nullable Path out;

  @Override
  public void run() {
    ApiClient client = live.client();
    try (Interruption interruption = new Interruption();
        Results results = new Results(out, client.status().scenario());
        Progress progress = Progress.onStandardError()) {
      Status last;
      try {
        last =
            new RunWatch(progress, interruption, results::checkpoint)
                .follow(client::status, client, RunCaptures.none());
      } finally {
        if (interruption.isRequested()) {
          results.withdraw();
        }
      }
      Runner.Outcome outcome = Runner.Outcome.fetch(client, last);
      progress.clear();
      System.out.print(Summary.of(outcome.report(), last, List.of()));
      System.out.println(
          "Report: "
              + results.write(outcome, new Scenario.Source(scenario(client), Map.of()), Map.of()));
      outcome.requireExpected();
    }
  }

  /** Unlike the report, it needs the run's token. */
  private static String scenario(ApiClient client) {
    try {
      return client.text("/internal/scenario");
    } catch (RunFailedException e) {
      System.err.println("skymesh: warning: the resolved scenario is left out: " + e.getMessage());
      return "";
    }
  }
}
