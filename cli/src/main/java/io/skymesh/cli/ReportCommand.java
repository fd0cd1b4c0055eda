package io.skymesh.cli;

import io.skymesh.runtime.control.ResultsFetcher;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh report}. */
@Command(
    name = "report",
    description =
        "Fetches the results of a run under Helm, waiting for its end, and prints a summary.")
final class ReportCommand implements Runnable {

  @Mixin private LiveRunOptions live = new LiveRunOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go (default: runs/<name>-<time>).")
  private @Nullable Path out;

  @Override
  public void run() {
    new ResultsFetcher(live.connectToController(), live.run()).fetchInto(out);
  }
}
