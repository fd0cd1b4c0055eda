package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.net.socket.Sockets;
import io.skymesh.report.summary.Summary;
import io.skymesh.runtime.apps.ScheduledApps;
import io.skymesh.runtime.capture.PcapWriter;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.docker.DockerRunner;
import io.skymesh.runtime.helm.HelmRunner;
import io.skymesh.runtime.helm.release.Helm;
import io.skymesh.runtime.local.LocalRunner;
import io.skymesh.runtime.netns.NetnsRunner;
import io.skymesh.runtime.results.Results;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.runtime.run.RunRecord;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.runtime.run.Runner;
import io.skymesh.runtime.run.RuntimeCheck;
import io.skymesh.runtime.sim.SimRunner;
import io.skymesh.scenario.Scenario;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh run}. */
@Command(
    name = "run",
    description = "Runs a scenario to its end, prints a summary and writes its report.")
final class RunCommand implements Runnable {
  static final List<String> RUNTIMES = List.of("local", "sim", "netns", "docker", "helm");

  @Mixin private ScenarioOptions source = new ScenarioOptions();

  @Option(
      names = "--runtime",
      paramLabel = "NAME",
      description = "local (default), sim, netns, docker or helm.")
  private String runtime = "local";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go (default: runs/<name>-<time>).")
  private @Nullable Path out;

  @Option(
      names = "--api",
      paramLabel = "HOST:PORT",
      description = "Where the HTTP API listens (default: a free port on 127.0.0.1).")
  private String api = "127.0.0.1:0";

  @Option(names = "--pcap", description = "Also writes air.pcap and ip.pcap.")
  private boolean pcap;

  @Option(
      names = "--rotate",
      paramLabel = "SIZE",
      description = "With --pcap: starts a new file at this size, such as 100MB.")
  private @Nullable String rotate;

  @Option(
      names = "--release",
      paramLabel = "NAME",
      description = "For helm: the name of the release (default: skymesh-<id>).")
  private @Nullable String release;

  @Mixin private HelmOptions cluster = new HelmOptions();
  @Mixin private MonitorOptions monitor = new MonitorOptions();

  @Mixin private BaseImageOptions bases = new BaseImageOptions();

  @Override
  public void run() {
    if (!RUNTIMES.contains(runtime)) {
      throw new BadInputException(Text.unknown("runtime", runtime, RUNTIMES));
    }
    monitor.check(runtime);
    if (!runtime.equals("helm")) {
      cluster.forbid("--runtime helm");
      if (release != null) {
        throw new BadInputException("--release goes with --runtime helm");
      }
    }
    InetSocketAddress apiAddress = Sockets.parse(api);
    if (rotate != null && !pcap) {
      throw new BadInputException("--rotate goes with --pcap");
    }
    long rotateBytes = PcapWriter.rotation(rotate);
    Scenario scenario = source.load();
    RuntimeCheck.check(scenario, runtime)
        .forEach(warning -> System.err.println("skymesh: warning: " + warning));
    if (runtime.equals("helm")) {
      runInCluster(scenario, apiAddress);
    } else {
      runHere(scenario, apiAddress, rotateBytes);
    }
  }

  private void runInCluster(Scenario scenario, InetSocketAddress apiAddress) {
    String id = RunRecord.newId();
    Map<String, Object> values = new HashMap<>(monitor.values());
    values.put(
        "capture", Map.of("enabled", pcap, "rotate", Objects.requireNonNullElse(rotate, "")));
    Helm helm = cluster.helm(Objects.requireNonNullElse(release, "skymesh-" + id));
    HelmRunner runner = new HelmRunner(helm, scenario, id, values);
    if (monitor.isWanted()) {
      System.err.println("For the dashboards, once the run is up: " + runner.grafanaCommand());
    }
    try (Interruption interruption = new Interruption();
        Results results = new Results(out, scenario.name());
        Progress progress = Progress.onStandardError()) {
      try {
        runner.run(apiAddress, new RunWatch(progress, interruption, results::checkpoint), results);
      } finally {
        if (interruption.isRequested()) {
          results.withdraw();
        }
      }
    }
  }

  private void runHere(Scenario scenario, InetSocketAddress apiAddress, long rotateBytes) {
    try (Interruption interruption = new Interruption();
        Results results = new Results(out, scenario.name());
        RunCaptures captures =
            pcap ? RunCaptures.in(results.folder(), rotateBytes) : RunCaptures.none();
        Progress progress = Progress.onStandardError()) {
      Instant start = Instant.now();
      ScheduledApps apps = new ScheduledApps(scenario, source.folder(), results.folder(), progress);
      Runner runner = runner(apiAddress, apps, results.folder());
      RunWatch watch = new RunWatch(progress, interruption, results::checkpoint);
      try {
        RunOutcome outcome = runOrWithdraw(runner, scenario, watch, captures, results);
        progress.clear();
        String transport = outcome.last() == null ? null : outcome.last().transport();
        System.out.print(Summary.of(outcome.report(), transport, apps.describe()));
        System.out.println(
            "Report: " + results.write(outcome, scenario.source(), start, captures.finish()));
        captures.supersedeEarlier();
        listFiles(scenario, results.folder(), captures);
        outcome.requireExpected();
      } finally {
        runner.cleanUp(progress);
      }
    }
  }

  /** An interrupted run leaves its folder as it was. */
  private static RunOutcome runOrWithdraw(
      Runner runner, Scenario scenario, RunWatch watch, RunCaptures captures, Results results) {
    try {
      return runner.run(scenario, watch, captures);
    } finally {
      if (watch.interruption().isRequested()) {
        results.withdraw();
      }
    }
  }

  private static void listFiles(Scenario scenario, Path folder, RunCaptures captures) {
    System.out.println("Page: " + folder.resolve("report.html"));
    if (!scenario.apps().isEmpty()) {
      System.out.println("Apps' output: " + folder.resolve("apps"));
    }
    captures.describe().forEach(line -> System.out.println("Capture: " + line));
  }

  private Runner runner(InetSocketAddress apiAddress, ScheduledApps apps, Path folder) {
    return switch (runtime) {
      case "sim" -> new SimRunner();
      case "netns" -> new NetnsRunner(apiAddress, apps);
      case "docker" -> new DockerRunner(bases.images(), apiAddress, apps, monitor.monitor(folder));
      default -> new LocalRunner(apiAddress);
    };
  }
}
