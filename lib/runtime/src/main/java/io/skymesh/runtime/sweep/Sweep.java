package io.skymesh.runtime.sweep;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.files.AtomicFile;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.helm.release.Helm;
import io.skymesh.runtime.helm.sweep.SweepJob;
import io.skymesh.runtime.host.Installation;
import io.skymesh.runtime.results.OutputLock;
import io.skymesh.runtime.run.CaseWarnings;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes those runs of a sweep that its folder does not have yet. A run's folder is named after all
 * that decides its result, so a changed scenario, track file or build never reuses an old result.
 */
public final class Sweep {
  private static final long SLICE_NS = 100 * Nanos.MILLISECOND;
  private static final Duration POLL = Duration.ofMillis(100);

  private final SweepSpec spec;
  private final SweepFolder output;
  private final Path folder;
  private final Progress progress;
  private final Interruption interruption;
  private final Map<Job, Double> progressByJob = new ConcurrentHashMap<>();
  private final AtomicBoolean stopping = new AtomicBoolean();
  private final Set<Path> announced = new HashSet<>();

  private record Job(SweepSpec.Case sweepCase, int seed, Path folder, Scenario.Source source) {
    @Nullable RunResult result() {
      return RunResult.read(sweepCase, seed, folder);
    }
  }

  public Sweep(SweepSpec spec, SweepFolder output, Progress progress, Interruption interruption) {
    this.spec = spec;
    this.output = output;
    folder = output.path();
    this.progress = progress;
    this.interruption = interruption;
  }

  /**
   * Makes the runs, and passes on their results while the folder is still locked. With Helm, runs
   * in {@code sim} are made in as many pods as there are threads.
   */
  public void run(int threads, @Nullable Helm helm, Consumer<SweepResults> writer) {
    List<Job> jobs = plan();
    Map<SweepSpec.Case, String> resolved = new LinkedHashMap<>();
    jobs.forEach(job -> resolved.put(job.sweepCase(), job.source().json()));
    SweepScenario scenario = SweepScenario.read(spec, resolved);
    try (OutputLock _ = lockFolder()) {
      output.requireIndexName();
      Map<Job, RunResult> done = new ConcurrentHashMap<>();
      jobs.forEach(job -> Optional.ofNullable(job.result()).ifPresent(run -> done.put(job, run)));
      Supplier<SweepResults> results =
          () ->
              new SweepResults(
                  spec, scenario, jobs.stream().filter(done::containsKey).map(done::get).toList());
      if (done.size() < jobs.size()) {
        // A sweep that is killed must not leave an earlier sweep's results to pass for its own.
        writeUnfinished(results.get(), "The sweep is still running, or it was killed.");
      }
      try {
        makeRuns(jobs, done, threads, helm);
      } catch (RuntimeException e) {
        recordStop(results.get(), e);
        throw e;
      }
      writer.accept(results.get());
    }
  }

  /** Puts the cause and the finished runs on the index page. The cause outranks a write error. */
  private void recordStop(SweepResults results, RuntimeException failure) {
    String why =
        interruption.isRequested()
            ? "The sweep was interrupted."
            : "The sweep stopped at an error: " + RunFailedException.describe(failure);
    try {
      progress.note("skymesh: the runs so far are in " + writeUnfinished(results, why));
    } catch (RunFailedException | BadInputException e) {
      progress.note("skymesh: warning: " + e.getMessage());
    }
  }

  /** Also says, once, where the earlier sweep's files have gone. */
  private Path writeUnfinished(SweepResults results, String why) {
    try {
      return output.writeUnfinished(results, why);
    } finally {
      for (Path kept : output.keptFolders()) {
        if (announced.add(kept)) {
          progress.note(
              "skymesh: the last finished sweep's tables and plots are kept in "
                  + kept
                  + " until this sweep finishes");
        }
      }
    }
  }

  private OutputLock lockFolder() {
    try {
      Files.createDirectories(folder);
      OutputLock lock = OutputLock.onFolder(folder);
      Files.createDirectories(folder.resolve("runs"));
      return lock;
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write results to " + folder + ": " + RunFailedException.describe(e));
    }
  }

  private void makeRuns(
      List<Job> jobs, Map<Job, RunResult> done, int threads, @Nullable Helm helm) {
    if (!done.isEmpty()) {
      progress.note(Text.format("Resuming: %,d of %,d runs are done", done.size(), jobs.size()));
    }
    int pods = Math.min(threads, jobs.size() - done.size());
    try (ExecutorService pool = Executors.newFixedThreadPool(threads);
        SweepJob cluster = helm == null || pods == 0 ? null : new SweepJob(helm, pods, progress)) {
      CompletableFuture<?>[] open =
          jobs.stream()
              .filter(job -> !done.containsKey(job))
              .map(job -> CompletableFuture.runAsync(() -> attempt(job, done, cluster), pool))
              .toArray(CompletableFuture<?>[]::new);
      CompletableFuture<Void> all = CompletableFuture.allOf(open);
      try {
        while (!all.isDone()) {
          double running = progressByJob.values().stream().mapToDouble(Double::doubleValue).sum();
          progress.showBar(
              (done.size() + running) / jobs.size(),
              Text.format("%,d of %,d runs", done.size(), jobs.size()));
          interruption.sleep(POLL);
          if (cluster != null) {
            cluster.maintain();
          }
        }
        interruption.check();
        all.join();
      } finally {
        stopping.set(true);
        if (interruption.isRequested()) {
          progress.note(
              Text.format(
                  "skymesh: %,d of %,d runs are done and kept in %s; the same command resumes",
                  done.size(), jobs.size(), folder));
        }
      }
    }
    if (done.size() < jobs.size()) {
      throw new RunFailedException("a run left no complete report in " + folder.resolve("runs"));
    }
  }

  /** Loads every case, so that a bad value is found before any run starts. */
  private List<Job> plan() {
    List<Job> jobs = new ArrayList<>();
    CaseWarnings warnings = new CaseWarnings(spec.runtime());
    for (SweepSpec.Case sweepCase : spec.cases()) {
      interruption.check();
      Scenario scenario = Scenarios.load(spec.file(), spec.overrides(sweepCase, 1));
      if (scenario.awaitsStop()) {
        throw new BadInputException(
            "the runs of a sweep need a duration, such as --set duration=60s");
      }
      warnings.check(scenario);
      List<String> stamps =
          scenario.source().files().values().stream()
              .map(file -> file.toFile().length() + "@" + file.toFile().lastModified())
              .toList();
      String name =
          SweepSpec.digest(
              scenario.source().json()
                  + stamps
                  + sweepCase
                  + spec.environment()
                  + Installation.home().getFileName());
      IntStream.rangeClosed(1, spec.seeds())
          .forEach(
              seed ->
                  jobs.add(
                      new Job(
                          sweepCase,
                          seed,
                          folder.resolve("runs").resolve(name + "-" + seed),
                          scenario.source())));
    }
    warnings.list().forEach(warning -> progress.note("skymesh: warning: " + warning));
    return jobs;
  }

  /** Makes one run. The first run that fails stops all the others. */
  private void attempt(Job job, Map<Job, RunResult> done, @Nullable SweepJob cluster) {
    boolean succeeded = false;
    try {
      if (!stopping.get()) {
        job.folder().toFile().mkdir();
        if (cluster != null) {
          Optional.ofNullable(
                  cluster.simulate(
                      job.source(),
                      job.seed(),
                      share -> progressByJob.put(job, share),
                      stopping::get))
              .ifPresent(report -> AtomicFile.write(job.folder().resolve("report.json"), report));
        } else if (Report.isVirtual(spec.runtime())) {
          simulate(job);
        } else {
          launch(job);
        }
        Optional.ofNullable(job.result()).ifPresent(run -> done.put(job, run));
      }
      succeeded = true;
    } catch (RunFailedException e) {
      throw new RunFailedException(
          Stream.concat(spec.varied(job.sweepCase()), Stream.of("seed " + job.seed()))
              .collect(Collectors.joining(", ")),
          e);
    } finally {
      progressByJob.remove(job);
      stopping.compareAndSet(false, !succeeded);
    }
  }

  private void simulate(Job job) {
    Scenario scenario = Scenarios.load(spec.file(), spec.overrides(job.sweepCase(), job.seed()));
    Simulation simulation = Simulation.in(spec.runtime(), scenario);
    long durationNs = scenario.config().durationNs();
    for (long timeNs = 0; timeNs < durationNs; timeNs += SLICE_NS) {
      if (stopping.get()) {
        return;
      }
      simulation.runUntil(timeNs);
      progressByJob.put(job, (double) timeNs / durationNs);
    }
    AtomicFile.write(job.folder().resolve("report.json"), Json.pretty(simulation.finish()));
  }

  /** Makes a real-time run in a process of its own, just as the user would. */
  private void launch(Job job) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Installation.launcher(),
                "run",
                "--runtime=" + spec.runtime(),
                "--out=" + job.folder()));
    spec.overrides(job.sweepCase(), job.seed())
        .forEach(override -> command.add("--set=" + override));
    command.addAll(spec.runFlags());
    command.addAll(List.of("--", spec.file().toString()));
    Path log = job.folder().resolve("run.log");
    try {
      Process process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      while (!process.waitFor(POLL)) {
        if (stopping.get()) {
          process.destroy();
          process.waitFor();
        }
      }
      if (job.result() == null && !stopping.get() && !interruption.isRequested()) {
        throw new RunFailedException(
            Files.readString(log)
                    .lines()
                    .reduce((_, last) -> last)
                    .orElse("")
                    .replaceFirst("^skymesh: ", "")
                + " (see "
                + log
                + ")");
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot start a run", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
