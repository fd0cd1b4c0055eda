package io.skymesh.report;

import io.skymesh.core.Text;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.RunStats;
import io.skymesh.report.stats.SilentInterval;
import io.skymesh.report.stats.Slowdown;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Whether the host kept up with the model.
 *
 * @param addedDelayMs how much of the mean delay is the host's and not the model's
 * @param lateFrames frames that reached a node over 10 ms after their modelled time
 * @param hostDrops messages of any kind that a role or an application sent and no role took
 * @param refusedDatagrams datagrams that were garbage or not of this run, and had no effect
 * @param reasons why the verdict is not {@code ok}
 * @param silences when roles were out of touch
 * @param slowdown real seconds for each scenario second, not counting pauses
 * @param slowdownOverTime the slowdown in each interval of the report's timeline; empty unless time
 *     was elastic
 */
public record Fidelity(
    String verdict,
    Lateness latenessUs,
    double addedDelayMs,
    long lateFrames,
    long hostDrops,
    long refusedDatagrams,
    List<String> reasons,
    List<SilentInterval> silences,
    double slowdown,
    List<Double> slowdownOverTime) {
  private static final long OK_P99_US = NodeStats.LATE_NS / Nanos.MICROSECOND;
  private static final long OK_MAX_US = 100_000;
  private static final double OK_ADDED_MS = 2;
  private static final double OK_ADDED_SHARE = 0.1;
  private static final double VALID_ADDED_MS = 10;
  private static final long VALID_P99_US = 100_000;
  private static final double VALID_HOST_LOSS = 0.01;

  /** A report that an older release wrote may lack the last three fields. */
  public Fidelity {
    silences = Objects.requireNonNullElse(silences, List.of());
    slowdownOverTime = Objects.requireNonNullElse(slowdownOverTime, List.of());
  }

  /** A report of an older release has no slowdown, so the fixed time scale stands in for it. */
  Fidelity withSlowdownAtLeast(double scale) {
    return slowdown >= scale
        ? this
        : new Fidelity(
            verdict,
            latenessUs,
            addedDelayMs,
            lateFrames,
            hostDrops,
            refusedDatagrams,
            reasons,
            silences,
            scale,
            slowdownOverTime);
  }

  /** How long after they were due frames reached their receivers, hop by hop. */
  public record Lateness(long p50, long p99, long max) {}

  /**
   * Judges a run.
   *
   * @param addedMs the host's share of the mean delay
   * @param unaccounted packets sent, less those delivered, dropped and in flight
   * @param orderTimesS when live orders and faults took effect
   */
  public static Fidelity judge(
      Lateness lateness,
      double meanDelayMs,
      double addedMs,
      RunStats totals,
      long unaccounted,
      Slowdown slowdown,
      List<Double> orderTimesS) {
    long messagesSent = totals.get(Counter.MESSAGES_SENT);
    boolean complete = totals.isComplete();
    long hostDrops = complete ? messagesSent - totals.get(Counter.MESSAGES_RECEIVED) : 0;
    long unread = totals.get(Counter.UNREAD_PACKETS);

    List<String> invalid = new ArrayList<>();
    List<String> degraded = new ArrayList<>();
    invalid.addAll(disruptions(totals, slowdown, orderTimesS));
    if (complete && unaccounted != 0) {
      invalid.add(
          Text.format(
              "packets do not add up: %,d more were sent than are accounted for", unaccounted));
    }
    if (!totals.finished()) {
      invalid.add("the host fell so far behind that it did not reach the end of the scenario");
    }
    if (hostDrops < 0) {
      invalid.add("the network duplicated " + Text.count(-hostDrops, "message"));
    } else if (hostDrops > 0) {
      (hostDrops > VALID_HOST_LOSS * messagesSent ? invalid : degraded)
          .add(Text.format("the host lost %,d of %,d messages", hostDrops, messagesSent));
    }
    if (unread > 0) {
      (unread > VALID_HOST_LOSS * totals.sent() ? invalid : degraded)
          .add(
              "the host lost "
                  + Text.count(unread, "packet")
                  + " between applications and their daemons");
    }
    if (lateness.p99() > OK_P99_US) {
      (lateness.p99() > VALID_P99_US ? invalid : degraded)
          .add(Text.format("1 frame in 100 was at least %.1f ms late", lateness.p99() / 1e3));
    } else if (lateness.max() > OK_MAX_US) {
      degraded.add(Text.format("a frame was %.1f ms late", lateness.max() / 1e3));
    }

    double modelledMs = meanDelayMs - addedMs;
    if (addedMs > OK_ADDED_MS + OK_ADDED_SHARE * modelledMs) {
      (addedMs > VALID_ADDED_MS + modelledMs ? invalid : degraded)
          .add(
              Text.format(
                  "the host added %.1f ms to a modelled mean delay of %.1f ms",
                  addedMs, modelledMs));
    }
    degraded.addAll(lateMessages(totals));
    degraded.addAll(slowedApps(totals.details(), slowdown));
    String verdict = !invalid.isEmpty() ? "invalid" : !degraded.isEmpty() ? "degraded" : "ok";
    List<String> reasons = Stream.concat(invalid.stream(), degraded.stream()).toList();
    return new Fidelity(
        verdict,
        lateness,
        addedMs,
        totals.get(Counter.LATE_FRAMES),
        hostDrops + unread,
        totals.get(Counter.REFUSED_DATAGRAMS),
        reasons,
        totals.silences(),
        slowdown.slowdown(),
        slowdown.overTime());
  }

  private static List<String> lateMessages(RunStats totals) {
    List<String> reasons = new ArrayList<>();
    if (totals.get(Counter.LATE_COMMANDS) > 0) {
      reasons.add(Text.count(totals.get(Counter.LATE_COMMANDS), "pointing command") + " came late");
    }
    if (totals.get(Counter.LATE_POSITIONS) > 0) {
      reasons.add(
          Text.count(totals.get(Counter.LATE_POSITIONS), "update")
              + " of live positions came late, so for a moment the roles disagreed on them");
    }
    return reasons;
  }

  /** Judges a run that has not ended, where messages in transit cannot be told from lost ones. */
  public static Fidelity incomplete(
      Lateness lateness,
      double addedMs,
      RunStats totals,
      long timeNs,
      Slowdown slowdown,
      List<Double> orderTimesS) {
    return new Fidelity(
        "invalid",
        lateness,
        addedMs,
        totals.get(Counter.LATE_FRAMES),
        0,
        totals.get(Counter.REFUSED_DATAGRAMS),
        Stream.concat(
                Stream.of(
                    Text.format(
                        "incomplete: this is what had been reported by %.1f s, and the counts need"
                            + " not add up",
                        Nanos.toSeconds(timeNs))),
                disruptions(totals, slowdown, orderTimesS).stream())
            .toList(),
        totals.silences(),
        slowdown.slowdown(),
        slowdown.overTime());
  }

  /** The reasons that degrade a run whose time stood still while applications were sending. */
  public static List<String> slowedApps(List<NodeStats.Detail> nodes, Slowdown slowdown) {
    if (nodes.stream().anyMatch(detail -> detail.apps().sentInPause())) {
      return List.of(
          "real applications, which keep the real clock, sent traffic while the run was paused");
    }
    return slowdown.withAppsNs() <= 0
        ? List.of()
        : List.of(
            Text.format(
                "time stood still for %,.3f s while real applications, which keep the real clock,"
                    + " had traffic in the mesh",
                Math.max(Nanos.toSeconds(slowdown.withAppsNs()), 0.001)));
  }

  /**
   * The silences that make a run invalid. Elastic time waits for a silent role's work, and lost
   * messages show as host drops, so a silence alone does no harm then. But elastic time cannot know
   * of the packets that an application sends meanwhile, and does not wait for an order to arrive.
   *
   * @param orderTimesS when live orders and faults took effect
   */
  public static List<SilentInterval> invalidatingSilences(
      List<SilentInterval> silences, Slowdown slowdown, List<Double> orderTimesS) {
    return slowdown.elastic() && !slowdown.appsSeen()
        ? silences.stream()
            .filter(silence -> orderTimesS.stream().anyMatch(silence::contains))
            .toList()
        : silences;
  }

  private static List<String> disruptions(
      RunStats totals, Slowdown slowdown, List<Double> orderTimesS) {
    return disruptions(
        totals.restarted(),
        totals.shardRestarts(),
        invalidatingSilences(totals.silences(), slowdown, orderTimesS));
  }

  /** The reasons that make a run invalid, however the rest of the run goes. */
  public static List<String> disruptions(
      List<String> restarted, int shardRestarts, List<SilentInterval> silences) {
    return Stream.of(
            SilentInterval.reasons(silences).stream(),
            restarted.stream()
                .map(
                    id ->
                        "the daemon of node " + id + " restarted, and what it had counted is lost"),
            Stream.of(
                    "the channel emulator restarted, and the frames that it held or missed are lost"
                        + " uncounted")
                .filter(_ -> shardRestarts > 0))
        .flatMap(reasons -> reasons)
        .toList();
  }
}
