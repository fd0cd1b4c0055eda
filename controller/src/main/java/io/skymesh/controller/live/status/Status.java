package io.skymesh.controller.live.status;

import com.fasterxml.jackson.annotation.JsonValue;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.report.stats.RunStats;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A run at one moment, as {@code GET /status} gives it. Counts are a few seconds old at most.
 *
 * @param startsInS until time 0, and then 0; null while that is not set
 * @param waitingFor some of the roles that keep time from starting
 * @param problems who is out of touch, and under Helm each pod that is unwell, with the reason
 * @param transport multicast or unicast, or none until a node is ready
 * @param metrics the URLs of the emulator's and the nodes' metrics
 * @param failure null unless the phase is {@code failed}
 * @param verdict null unless it is {@code finished}
 * @param timeScale the fixed scale, which is 1 if time is elastic
 * @param slowdown real seconds for each scenario second since time 0, pauses aside
 * @param speed scenario seconds for each real one, over the last two seconds
 * @param heldFor the role for which elastic time has been held for over a second, if any
 * @param silent the roles that are out of touch now
 * @param invalidBecause what has already made the verdict {@code invalid}
 * @param degradedBecause what slowed time has already done to real applications
 * @param earlierRuns under Helm, what came of the runs of earlier controllers, the latest first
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
    List<String> earlierRuns) {
  /** An older controller sends nothing after {@code timeScale}. */
  public Status {
    if (slowdown == 0) {
      slowdown = timeScale;
      speed = paused ? 0 : 1 / timeScale;
    }
    silent = Objects.requireNonNullElse(silent, List.of());
    invalidBecause = Objects.requireNonNullElse(invalidBecause, List.of());
    degradedBecause = Objects.requireNonNullElse(degradedBecause, List.of());
    earlierRuns = Objects.requireNonNullElse(earlierRuns, List.of());
  }

  /** Under Helm, before the scenario loads. */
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
        1,
        null,
        List.of(),
        List.of(),
        List.of(),
        earlierRuns);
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

  /** What has happened so far. */
  public record Counts(
      int nodesPresent,
      int links,
      long sent,
      long delivered,
      long dropped,
      long lateFrames,
      int nodesRestarted) {
    public static final Counts NONE = new Counts(0, 0, 0, 0, 0, 0, 0);

    public static Counts of(RunStats totals) {
      CounterValues channel = totals.channel().counters();
      return new Counts(
          (int) channel.get(Counter.NODES_PRESENT),
          (int) channel.get(Counter.LINKS),
          totals.sentSoFar(),
          totals.delivered(),
          totals.totalDropped(),
          totals.get(Counter.LATE_FRAMES),
          totals.restarted().size());
    }
  }
}
