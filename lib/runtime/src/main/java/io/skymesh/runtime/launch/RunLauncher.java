package io.skymesh.runtime.launch;

import io.skymesh.report.Report;
import io.skymesh.report.summary.Summary;
import io.skymesh.runtime.apps.ScheduledApps;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.docker.DockerRunner;
import io.skymesh.runtime.docker.Images;
import io.skymesh.runtime.docker.Monitor;
import io.skymesh.runtime.helm.HelmRunner;
import io.skymesh.runtime.local.LocalRunner;
import io.skymesh.runtime.netns.NetnsRunner;
import io.skymesh.runtime.results.Results;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.runtime.run.Runner;
import io.skymesh.runtime.sim.SimRunner;
import io.skymesh.scenario.Scenario;
import io.skymesh.tracks.input.ResultFiles;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs one scenario to its end, prints a summary and writes the results to a folder. */
public final class RunLauncher {
  /** The names by which a user chooses a runtime. */
  public static final List<String> RUNTIMES =
      List.of("local", "sim", "netns", "docker", "helm", Report.GEOMETRY);

  private final Scenario scenario;
  private final @Nullable Path out;
  private final InetSocketAddress api;

  /**
   * The choices for a run that this host drives.
   *
   * @param workingFolder where apps run, if they share this host's files
   * @param pcap whether to capture the whole run, in files of up to {@code rotateBytes}
   * @param monitor makes the monitoring for a results folder, or returns null if none is wanted
   */
  public record HostOptions(
      String runtime,
      Path workingFolder,
      boolean pcap,
      long rotateBytes,
      boolean events,
      Images images,
      Function<Path, @Nullable Monitor> monitor) {}

  /**
   * Prepares a run.
   *
   * @param out the folder for the results, or null for a new one under {@code runs}
   * @param api where this host offers the run's HTTP API
   */
  public RunLauncher(Scenario scenario, @Nullable Path out, InetSocketAddress api) {
    this.scenario = scenario;
    this.out = out;
    this.api = api;
  }

  /** Runs the scenario as a Helm release. */
  public void runInCluster(HelmRunner runner) {
    try (Interruption interruption = new Interruption();
        Results results = new Results(out, scenario.name());
        Progress progress = Progress.onStandardError()) {
      RunWatch watch = new RunWatch(progress, interruption, results::checkpoint);
      watch.stopOnSignal();
      runner.run(api, watch, results);
    }
  }

  /** Runs the scenario in any runtime but helm. */
  public void runOnHost(HostOptions options) {
    try (Interruption interruption = new Interruption();
        Results results = new Results(out, scenario.name());
        RunCaptures captures =
            options.pcap()
                ? RunCaptures.in(results.folder(), options.rotateBytes(), results::begin)
                : RunCaptures.none();
        Progress progress = Progress.onStandardError()) {
      Instant start = Instant.now();
      if (options.events()) {
        captures.withEvents(results.folder(), scenario.config(), results::begin);
      }
      captures.withFeeds(scenario, _ -> true, results.folder(), results::begin);
      ScheduledApps apps = new ScheduledApps(scenario, options.workingFolder(), results, progress);
      Runner runner = runner(options, apps, results.folder());
      RunWatch watch = new RunWatch(progress, interruption, results::checkpoint);
      watch.setEndedApps(apps::ended);
      watch.stopOnSignal();
      Consumer<RunOutcome> writer =
          outcome ->
              results.write(outcome, scenario.source(), start, captures.finish(outcome.report()));
      Consumer<RunOutcome> publisher =
          outcome -> {
            progress.clear();
            printSummary(outcome, apps);
            writer.accept(outcome);
            listFiles(results.folder(), captures);
          };
      try {
        RunOutcome outcome = runner.run(scenario, watch, captures);
        publisher.accept(outcome);
        outcome.requireExpected();
      } finally {
        watch.salvage(interruption.isRequested() ? publisher : writer);
        runner.cleanUp(progress);
        if (interruption.isRequested()) {
          results.withdrawIfUnreported();
        }
      }
    }
  }

  private void printSummary(RunOutcome outcome, ScheduledApps apps) {
    String transport = outcome.last() == null ? null : outcome.last().transport();
    System.out.print(
        Summary.of(
            outcome.report(),
            transport,
            apps.describe(),
            scenario.config().network().maxPacketHops()));
  }

  private void listFiles(Path folder, RunCaptures captures) {
    System.out.println("Report: " + folder.resolve("report.json"));
    System.out.println("Page: " + folder.resolve("report.html"));
    if (!scenario.apps().isEmpty()) {
      System.out.println("Apps' output: " + folder.resolve("apps"));
    }
    if (captures.hasEvents()) {
      System.out.println("Events: " + folder.resolve("*.csv.gz"));
    }
    if (captures.hasTracks()) {
      System.out.println("Live tracks: " + folder.resolve(ResultFiles.LIVE_TRACKS));
    }
    captures.describe().forEach(line -> System.out.println("Capture: " + line));
  }

  private Runner runner(HostOptions options, ScheduledApps apps, Path folder) {
    return switch (options.runtime()) {
      case "sim", Report.GEOMETRY -> new SimRunner(options.runtime());
      case "netns" -> new NetnsRunner(api, apps);
      case "docker" ->
          new DockerRunner(options.images(), api, apps, options.monitor().apply(folder));
      default -> new LocalRunner(api);
    };
  }
}
