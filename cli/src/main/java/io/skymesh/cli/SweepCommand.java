package io.skymesh.cli;

import io.skymesh.cli.run.Interruption;
import io.skymesh.cli.run.Progress;
import io.skymesh.cli.sweep.Outcomes;
import io.skymesh.cli.sweep.Study;
import io.skymesh.cli.sweep.Sweep;
import io.skymesh.cli.sweep.Variation;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh sweep}. */
@Command(
    name = "sweep",
    description =
        "Runs a scenario over values and seeds, and writes tables and plots. Give it again to"
            + " resume.")
final class SweepCommand implements Runnable {
  @Mixin private ScenarioOptions source = new ScenarioOptions();

  @Option(
      names = "--vary",
      paramLabel = "KEY=A,B",
      description =
          "Runs each value. Several keys in one, separated by spaces, step together; repeated, they"
              + " combine.")
  private List<String> variations = new ArrayList<>();

  @Option(names = "--seeds", paramLabel = "N", description = "Runs seeds 1 to N (default: 10).")
  private int seeds = 10;

  @Option(
      names = "--runtime",
      paramLabel = "NAME",
      description = "sim (default), local, netns or docker.")
  private String runtime = "sim";

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Runs at once in sim (default: one for each core).")
  private @Nullable Integer jobs;

  @Option(
      names = "--figures",
      split = ",",
      paramLabel = "NAME",
      description = "The columns to print. The files have all.")
  private List<String> figures = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go (default: under runs/).")
  private @Nullable Path out;

  @Override
  public void run() {
    if (!RunCommand.RUNTIMES.contains(runtime)) {
      throw new BadInputException(Words.unknown("runtime", runtime, RunCommand.RUNTIMES));
    }
    boolean virtual = runtime.equals("sim");
    int threads =
        Objects.requireNonNullElse(jobs, virtual ? Runtime.getRuntime().availableProcessors() : 1);
    if (threads < 1 || threads > (virtual ? 4_096 : 1)) {
      throw new BadInputException(
          "--jobs: expected "
              + (virtual ? "1 to 4096" : "1, as real-time runs would make each other late"));
    }
    Study study =
        new Study(
            source.file(),
            source.overrides(),
            variations.stream().map(Variation::parse).toList(),
            seeds,
            runtime);
    Path folder = out == null ? study.usualFolder() : out;
    Outcomes outcomes;
    try (Interruption interruption = new Interruption();
        Progress progress = Progress.onStandardError()) {
      outcomes = new Sweep(study, folder, progress, interruption).run(threads);
    }
    System.out.print(outcomes.table(figures));
    outcomes
        .warnings(figures)
        .forEach(warning -> System.err.println("skymesh: warning: " + warning));
    outcomes.write(folder);
    System.out.println("Tables and plots: " + folder);
    outcomes.requireExpected();
  }
}
