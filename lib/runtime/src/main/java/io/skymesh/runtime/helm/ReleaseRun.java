package io.skymesh.runtime.helm;

import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.store.RunStore;
import io.skymesh.controller.store.StoredRun;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.events.EventFile;
import io.skymesh.report.summary.Summary;
import io.skymesh.runtime.apps.AppListing;
import io.skymesh.runtime.capture.PcapWriter;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.helm.kube.ProblemTimer;
import io.skymesh.runtime.results.Results;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.scenario.Scenario;
import io.skymesh.tracks.input.ResultFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows a run under Helm from the user's host, and downloads its results folder. */
public final class ReleaseRun {
  private static final String REPORT = "report.json";
  private static final Duration POLL = Duration.ofMillis(300);

  /** How long a controller may take to complete the folder of a run that has ended. */
  private static final long WRITE_TIMEOUT_NS = 2 * Nanos.MINUTE;

  private static final long STOP_TIMEOUT_NS = 20 * Nanos.SECOND;

  private final ApiClient api;
  private final long timeoutNs;
  private final RunWatch watch;
  private final Results results;
  private final ProblemTimer problems;
  private String id = "";
  private int maxReady;
  private boolean started;
  private boolean ended;
  private @Nullable Status finished;

  /**
   * Prepares to follow a run.
   *
   * @param timeoutNs how long the controller may be unreachable, and how long the run may wait for
   *     a node
   */
  public ReleaseRun(ApiClient api, long timeoutNs, RunWatch watch, Results results) {
    this.api = api;
    this.timeoutNs = timeoutNs;
    this.watch = watch;
    this.results = results;
    problems = new ProblemTimer(timeoutNs);
  }

  /** Follows the present run until it has ended and its folder is complete. */
  public StoredRun await() {
    try {
      finished = watch.follow(this::status, api, RunCaptures.none(), timeoutNs);
    } catch (RunFailedException e) {
      if (!ended || watch.interruption().isRequested()) {
        throw e;
      }
    }
    long deadlineNs = System.nanoTime() + WRITE_TIMEOUT_NS;
    while (true) {
      StoredRun run =
          find(withRetries(api::runs))
              .orElseThrow(
                  () -> new RunFailedException(RunStore.CUT_SHORT + ", and its results are gone"));
      if (run.hasEnded()) {
        return run;
      }
      if (System.nanoTime() - deadlineNs > 0) {
        throw new RunFailedException("the controller has not completed the results of run " + id);
      }
      watch.interruption().sleep(POLL);
    }
  }

  /** Returns whether the run has started, in which case uninstalling could lose results. */
  boolean hasStarted() {
    return started;
  }

  /**
   * Stops the run after Ctrl-C, downloads its folder and prints its summary. If the controller does
   * not complete the folder, the report that was last fetched is written instead.
   */
  void stop(Scenario scenario) {
    try {
      StoredRun run = awaitStop();
      download(run, scenario.source().files());
      if (run.files().contains(REPORT)) {
        print(run, scenario.config().network().maxPacketHops());
        return;
      }
    } catch (RunFailedException e) {
      watch.progress().note("skymesh: warning: " + e.getMessage());
    }
    watch.salvage(outcome -> publish(outcome, scenario.source(), results, watch.progress()));
  }

  private StoredRun awaitStop() {
    api.stop();
    long deadlineNs = System.nanoTime() + STOP_TIMEOUT_NS;
    while (System.nanoTime() - deadlineNs < 0) {
      Optional<StoredRun> run = find(api.runs()).filter(StoredRun::hasEnded);
      if (run.isPresent()) {
        return run.get();
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
    throw new RunFailedException("the controller has not completed the results of run " + id);
  }

  /** Prints and writes an outcome that came from the API, and not from a run's stored folder. */
  public static void publish(
      RunOutcome outcome, Scenario.Source source, Results results, Progress progress) {
    progress.clear();
    String transport = outcome.last() == null ? null : outcome.last().transport();
    System.out.print(Summary.of(outcome.report(), transport, List.of()));
    System.out.println("Report: " + results.write(outcome, source, Map.of()));
  }

  /**
   * Downloads a run's folder.
   *
   * @param tracks the local path of each track file that was uploaded, by its name
   */
  public void fetch(StoredRun run, Map<String, Path> tracks) {
    if (run.id().equals(id) && finished != null && run.phase() != Status.Phase.FINISHED) {
      // A controller whose volume is full still has the report in its memory.
      download(run, tracks);
      results.write(RunOutcome.fetch(api, finished), new Scenario.Source("", Map.of()), Map.of());
      throw new RunFailedException(
          "the run has finished, and its report is in "
              + results.folder()
              + ", but the rest is incomplete: "
              + Text.printable(String.valueOf(run.failure())));
    }
    if (!run.lost().isEmpty()) {
      watch
          .progress()
          .note(
              "skymesh: warning: without a volume claim, these went with the controller's pod: "
                  + Text.printable(String.join(", ", run.lost())));
    }
    download(run, tracks);
  }

  /**
   * Prints the summary that {@code run} prints in every runtime, or throws the run's failure.
   *
   * @param hopLimit the scenario's limit, or {@link Integer#MAX_VALUE} if it is not known
   */
  public void printSummary(StoredRun run, int hopLimit) {
    watch.progress().clear();
    if (run.phase() != Status.Phase.FINISHED) {
      throw new RunFailedException(Text.printable(String.valueOf(run.failure())));
    }
    if (!run.files().contains(REPORT)) {
      throw new RunFailedException(run.describe() + ", but its report is gone");
    }
    new RunOutcome(print(run, hopLimit), "", null).requireExpected();
  }

  private Report print(StoredRun run, int hopLimit) {
    watch.progress().clear();
    Path folder = results.folder();
    Report report = read(REPORT, Report.class);
    Results.RunMetadata metadata =
        run.files().contains("run.json") ? read("run.json", Results.RunMetadata.class) : null;
    List<String> apps =
        run.files().contains("apps.json") ? AppListing.in(folder).describe() : List.of();
    System.out.print(
        Summary.of(report, metadata == null ? "none" : metadata.transport(), apps, hopLimit));
    System.out.println("Report: " + folder.resolve(REPORT));
    if (run.files().contains("report.html")) {
      System.out.println("Page: " + folder.resolve("report.html"));
    }
    if (!apps.isEmpty()) {
      System.out.println("Apps' output: " + folder.resolve("apps"));
    }
    if (run.files().contains(EventFile.PACKETS.fileName())) {
      System.out.println("Events: " + folder.resolve("*.csv.gz"));
    }
    if (run.files().contains(ResultFiles.LIVE_TRACKS)) {
      System.out.println("Live tracks: " + folder.resolve(ResultFiles.LIVE_TRACKS));
    }
    for (PcapWriter.Count count :
        metadata == null ? List.<PcapWriter.Count>of() : metadata.captures()) {
      long files =
          run.files().stream()
              .filter(name -> name.matches(count.view() + "(_\\d+)?\\.pcap"))
              .count();
      if (files > 0) {
        System.out.println(
            "Capture: " + count.describe(folder.resolve(count.view() + ".pcap"), files - 1));
      }
    }
    return report;
  }

  private void download(StoredRun run, Map<String, Path> tracks) {
    results.adopt(
        run.files(),
        (name, out) -> {
          watch.progress().show("fetching " + Text.printable(name));
          if (name.equals("resolved-scenario.json")) {
            out.write(
                withLocalTracks(api.text("/internal/runs/" + run.id() + "/" + name), tracks)
                    .getBytes(StandardCharsets.UTF_8));
          } else {
            api.download(run.id(), name, out);
          }
        });
  }

  /**
   * Replaces the pod's paths of track files with this host's. A resolved scenario has such paths
   * for files that were too large to copy beside it.
   */
  private static String withLocalTracks(String scenario, Map<String, Path> tracks) {
    String json = scenario;
    for (Map.Entry<String, Path> track : tracks.entrySet()) {
      json =
          json.replace(
              Json.pretty(ReleaseController.UPLOADS + "/" + track.getKey()).strip(),
              Json.pretty(track.getValue().toAbsolutePath().toString()).strip());
    }
    return json;
  }

  private Status status() {
    Status status = withRetries(api::status);
    if (!id.isEmpty() && !id.equals(status.runId())) {
      ended = true;
      throw new RunFailedException(RunStore.CUT_SHORT);
    }
    id = status.runId();
    started |= status.startsInS() != null;
    ended = status.phase().compareTo(Status.Phase.FINISHED) >= 0;
    if (status.phase() == Status.Phase.WAITING) {
      // A worker that starts many pods fails some image pulls at first, so problems count only
      // while no further node gets ready.
      problems.check(
          status.nodesReady() > maxReady ? List.of() : status.problems(), System.nanoTime());
      maxReady = Math.max(maxReady, status.nodesReady());
    }
    return status;
  }

  /**
   * Retries a request until the timeout. The run goes on without this command, so a broken tunnel
   * is no reason to give up at once.
   */
  <T> T withRetries(Supplier<T> request) {
    long sinceNs = System.nanoTime();
    boolean warned = false;
    while (true) {
      try {
        return request.get();
      } catch (RunFailedException e) {
        long spanNs = System.nanoTime() - sinceNs;
        if (spanNs > timeoutNs) {
          throw e;
        }
        if (!warned && spanNs > 10 * Nanos.SECOND) {
          watch
              .progress()
              .note(
                  "skymesh: warning: "
                      + e.getMessage()
                      + "; trying for "
                      + Text.seconds(timeoutNs));
          warned = true;
        }
      }
      watch.interruption().sleep(POLL);
    }
  }

  private Optional<StoredRun> find(List<StoredRun> runs) {
    return runs.stream().filter(run -> run.id().equals(id)).findFirst();
  }

  private <T> T read(String name, Class<T> type) {
    try {
      return Json.read(Files.readAllBytes(results.folder().resolve(name)), type);
    } catch (IOException e) {
      throw new RunFailedException("cannot read " + results.folder().resolve(name), e);
    }
  }
}
