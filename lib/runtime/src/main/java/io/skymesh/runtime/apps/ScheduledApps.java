package io.skymesh.runtime.apps;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.apps.HostNames;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.AppOutcome;
import io.skymesh.report.figures.Findings;
import io.skymesh.report.files.AtomicFile;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.results.Results;
import io.skymesh.scenario.App;
import io.skymesh.scenario.Expectation;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** Runs a scenario's {@code apps} at their times, and keeps their output and status. */
public final class ScheduledApps {
  private static final long GRACE_NS = 2 * Nanos.SECOND;

  private final Scenario scenario;
  private final HostNames names;
  private final Path workingFolder;
  private final Path results;
  private final Runnable beforeWriting;
  private final Progress progress;
  private final CompletableFuture<Boolean> runEnded = new CompletableFuture<>();
  private final List<CompletableFuture<AppResult>> outcomes = new ArrayList<>();
  private final Map<App, NodeHosts.Launch> launches = new ConcurrentHashMap<>();
  private final AppClock clock = new AppClock();

  /**
   * Makes a schedule that waits for scenario time.
   *
   * @param workingFolder where apps run, if they share this host's files
   */
  public ScheduledApps(Scenario scenario, Path workingFolder, Results results, Progress progress) {
    this.scenario = scenario;
    this.names = new HostNames(scenario.ids());
    this.workingFolder = workingFolder;
    this.results = results.folder();
    this.beforeWriting = results::begin;
    this.progress = progress;
  }

  /**
   * Prepares all apps in parallel, so that they start on time. The result fails if an app cannot
   * start.
   */
  public CompletableFuture<Void> prepare(NodeHosts hosts) {
    return CompletableFuture.allOf(
        scenario.apps().stream()
            .map(
                app ->
                    CompletableFuture.runAsync(
                        () -> {
                          try {
                            launch(app, hosts).starter().prepare();
                          } catch (IOException e) {
                            throw new RunFailedException("app " + app.name(), e);
                          }
                        },
                        Thread::startVirtualThread))
            .toArray(CompletableFuture<?>[]::new));
  }

  private NodeHosts.Launch launch(App app, NodeHosts hosts) {
    return launches.computeIfAbsent(
        app,
        _ ->
            hosts.launch(
                new NodeHosts.ExecRequest(
                    app.node(),
                    app.command(),
                    app.image(),
                    NodeHosts.ExecRequest.identity(
                        app.node(), scenario.nodes().get(app.node()).id()),
                    workingFolder,
                    NodeHosts.Streams.FILES)));
  }

  /**
   * Updates the clock from a status that has just been fetched. The first status with a start time
   * schedules the apps.
   */
  public void follow(Status status, NodeHosts hosts) {
    Double startsInS = status.startsInS();
    if (startsInS != null) {
      clock.follow(status, startsInS);
    }
    if (startsInS != null && outcomes.isEmpty() && !scenario.apps().isEmpty()) {
      beforeWriting.run();
      results.resolve("apps").toFile().mkdir();
      for (App app : scenario.apps()) {
        NodeHosts.Launch launch = launch(app, hosts);
        outcomes.add(
            CompletableFuture.supplyAsync(() -> runApp(app, launch), Thread::startVirtualThread));
      }
    }
  }

  /**
   * Stops the apps that still run, and writes {@code apps.json}. Call this even if the run has
   * failed.
   */
  public void finish() {
    if (runEnded.complete(true) && !outcomes.isEmpty()) {
      AppListing listing = new AppListing(1, all());
      try {
        AtomicFile.write(results.resolve("apps.json"), Json.pretty(listing));
      } catch (RunFailedException e) {
        progress.note("skymesh: warning: " + e.getMessage());
      }
    }
  }

  /** Stops the apps of a run that has finished, and returns their figures and their failures. */
  public Findings findings() {
    finish();
    AppFigures figures = new AppFigures();
    Map<String, String> failures = new HashMap<>();
    List<AppResult> ended = all();
    for (int i = 0; i < ended.size(); i++) {
      App app = scenario.apps().get(i);
      if (app.required()) {
        failures.merge(
            app.name(),
            ended.get(i).failureIfRequired(app.hasStop()),
            (first, next) -> first.isEmpty() ? next : first);
      }
      Path output = results.resolve(ended.get(i).stdout());
      try (InputStream in =
          Files.exists(output) ? Files.newInputStream(output) : InputStream.nullInputStream()) {
        figures.read(in);
      } catch (IOException e) {
        throw new RunFailedException("cannot read " + output, e);
      }
    }
    for (Expectation expectation : scenario.expectations()) {
      if (expectation instanceof Expectation.Within limits) {
        figures.compareWith(limits);
      }
    }
    figures.warnings().forEach(warning -> progress.note("skymesh: warning: " + warning));
    return new Findings(figures.means(), failures);
  }

  /** The outcomes of the apps that have ended so far. */
  public List<AppOutcome> ended() {
    return IntStream.range(0, outcomes.size())
        .filter(app -> outcomes.get(app).state() == Future.State.SUCCESS)
        .mapToObj(app -> outcomes.get(app).join().outcome(app, scenario.apps().get(app)))
        .toList();
  }

  public List<String> describe() {
    return new AppListing(1, all()).describe();
  }

  private List<AppResult> all() {
    return outcomes.stream().map(CompletableFuture::join).toList();
  }

  private AppResult runApp(App app, NodeHosts.Launch launch) {
    String id = scenario.nodes().get(app.node()).id();
    String outputPrefix = "apps/" + app.name() + "." + names.of(app.node());

    boolean cancelled = clock.await(runEnded, app.startNs());
    double startedS = timeS();
    double endedS = startedS;
    Integer status = null;
    boolean stopped = false;
    try {
      if (!cancelled) {
        Process process =
            launch
                .starter()
                .start(
                    ProcessBuilder.Redirect.to(results.resolve(outputPrefix + ".out").toFile()),
                    ProcessBuilder.Redirect.to(results.resolve(outputPrefix + ".err").toFile()));
        startedS = timeS();
        clock.await(CompletableFuture.anyOf(runEnded, process.onExit()), app.stopNs());
        stopped = process.isAlive();
        CompletableFuture<Double> ended = process.onExit().thenApply(_ -> timeS());
        // A server that ends early with status 0 does not fail the run, but must not go unnoticed.
        if (!stopped && (process.exitValue() != 0 || (app.required() && app.hasStop()))) {
          warn(app, id, process.exitValue(), outputPrefix);
        }
        status = stop(app, process, launch);
        endedS = ended.join();
      }
    } catch (IOException e) {
      progress.note("skymesh: warning: " + RunFailedException.describe(e));
    }
    return new AppResult(
        app.name(),
        id,
        app.command(),
        app.image(),
        startedS,
        endedS,
        status,
        stopped,
        outputPrefix + ".out",
        outputPrefix + ".err");
  }

  private void warn(App app, String id, int status, String outputPrefix) {
    progress.note(
        Text.format(
            "skymesh: warning: app %s on %s ended at %.1f s with status %d%s%s",
            app.name(),
            id,
            timeS(),
            status,
            status == 0 ? ", before its stop" : "",
            lastLine(outputPrefix + ".err")));
  }

  /**
   * Stops an app. Processes that the app left in the background end at its {@code stop} too, or
   * else when the run ends.
   */
  private int stop(App app, Process process, NodeHosts.Launch launch) {
    boolean midRun =
        app.stopNs() < scenario.config().durationNs() && !clock.await(runEnded, app.stopNs());
    if (midRun || process.isAlive()) {
      launch.signaller().accept(process, NodeHosts.Signal.TERM);
      AppClock.awaitFor(
          midRun ? CompletableFuture.allOf(runEnded, process.onExit()) : process.onExit(),
          GRACE_NS);
    }
    if (midRun || process.isAlive()) {
      launch.signaller().accept(process, NodeHosts.Signal.KILL);
      AppClock.awaitFor(process.onExit(), GRACE_NS);
    }
    return process.destroyForcibly().onExit().join().exitValue();
  }

  private String lastLine(String file) {
    try (RandomAccessFile text = new RandomAccessFile(results.resolve(file).toFile(), "r")) {
      byte[] tail = new byte[(int) Math.min(text.length(), 300)];
      text.seek(text.length() - tail.length);
      text.readFully(tail);
      return new String(tail, StandardCharsets.UTF_8)
          .strip()
          .lines()
          .reduce((_, last) -> last)
          .map(line -> ": " + Text.printable(line))
          .orElse("");
    } catch (IOException e) {
      return "";
    }
  }

  private double timeS() {
    return Math.round(clock.timeNs() / 1e6) / 1e3;
  }
}
