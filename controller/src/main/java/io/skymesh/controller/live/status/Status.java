package io.skymesh.controller.live.status;

import com.fasterxml.jackson.annotation.JsonValue;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.report.FeedResult;
import io.skymesh.report.stats.RunStats;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A run at one moment, as {@code GET /status} returns it. The counts are at most a few seconds old.
 *
 * @param startsInS the seconds until time 0, or 0 after it; null until the start has been set
 * @param waitingFor some of the roles that keep time from starting
 * @param problems the roles that are silent, and under Helm each pod that has a problem, with the
 *     reason
 * @param transport multicast or unicast, or none until a node is ready
 * @param metrics the URLs of the emulator's and the nodes' metrics
 * @param failure null unless the phase is {@code failed}
 * @param verdict null unless the phase is {@code finished}
 * @param timeScale the fixed scale, which is 1 if time is elastic
 * @param slowdown the real seconds for each scenario second since time 0, not counting pauses
 * @param speed the scenario seconds for each real second, over the last two seconds; 0 unless the
 *     phase is {@code running}
 * @param heldFor the role for which elastic time has been held for over a second, if any
 * @param silent the roles that are silent or cut off now
 * @param invalidBecause what has already made the verdict {@code invalid}
 * @param degradedBecause what slowed time has already done to real applications
 * @param earlierRuns under Helm, the outcomes of the runs of earlier controllers, the latest first
 * @param podProblems how many of the problems are those of pods
 * @param untilStopped whether the run waits to be stopped, so that {@code durationS} is only its
 *     limit
 */
public record Status(
    String runId,
    String scenario,
    String runtime,
    Phase phase,
    double timeS,
    @Nullable Double startsInS,
    double durationS,
    int nodes,
    int nodesReady,
    List<String> waitingFor,
    List<String> problems,
    String transport,
    Counts counts,
    List<String> metrics,
    @Nullable String failure,
    @Nullable String verdict,
    boolean paused,
    double timeScale,
    boolean elastic,
    double slowdown,
    double speed,
    @Nullable String heldFor,
    List<String> silent,
    List<String> invalidBecause,
    List<String> degradedBecause,
    List<String> earlierRuns,
    int podProblems,
    boolean untilStopped,
    List<FeedResult> feeds) {
  /** Fills in the fields after {@code timeScale}, which the JSON of an older controller lacks. */
  public Status {
    if (slowdown == 0) {
      slowdown = timeScale;
      speed = paused ? 0 : 1 / timeScale;
    }
    feeds = Objects.requireNonNullElse(feeds, List.of());
    silent = Objects.requireNonNullElse(silent, List.of());
    invalidBecause = Objects.requireNonNullElse(invalidBecause, List.of());
    degradedBecause = Objects.requireNonNullElse(degradedBecause, List.of());
    earlierRuns = Objects.requireNonNullElse(earlierRuns, List.of());
  }

  /** Returns the status of a controller under Helm whose scenario has not loaded yet. */
  public static Status unloaded(List<String> errors, List<String> earlierRuns) {
    return new Status(
        "",
        "scenario",
        "helm",
        Phase.WAITING,
        0,
        null,
        0,
        0,
        0,
        List.of("a scenario that loads; 'skymesh upload' sends track files"),
        errors,
        "none",
        Counts.NONE,
        List.of(),
        null,
        null,
        false,
        1,
        false,
        1,
        0,
        null,
        List.of(),
        List.of(),
        List.of(),
        earlierRuns,
        0,
        false,
        List.of());
  }

  /** The stages of a run. */
  public enum Phase {
    WAITING,
    RUNNING,
    DRAINING,
    FINISHED,
    FAILED;

    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * The run's main counts so far.
   *
   * @param links the directional links that are locked
   * @param dropped the packets that the model dropped, without those that the host lost
   * @param lateFrames those of the frames received that were over 10 ms late
   */
  public record Counts(
      int nodesPresent,
      int links,
      long sent,
      long delivered,
      long dropped,
      long lateFrames,
      int nodesRestarted,
      long framesReceived) {
    public static final Counts NONE = new Counts(0, 0, 0, 0, 0, 0, 0, 0);

    public static Counts of(RunStats totals) {
      CounterValues channel = totals.channel().counters();
      return new Counts(
          (int) channel.get(Counter.NODES_PRESENT),
          (int) channel.get(Counter.LINKS),
          totals.sentSoFar(),
          totals.delivered(),
          totals.totalDropped(),
          totals.get(Counter.LATE_FRAMES),
          totals.restarted().size(),
          totals.get(Counter.FRAMES_RECEIVED));
    }
  }
}
