package io.skymesh.controller.live;

import io.skymesh.controller.live.Status.Phase;
import io.skymesh.controller.report.Fidelity;
import io.skymesh.controller.report.Silence;
import io.skymesh.controller.report.Slowing;
import io.skymesh.controller.report.Totals;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.Words;
import io.skymesh.core.time.Nanos;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes a real-time run as it is now. It changes nothing. */
final class StatusBuilder {
  /** While many start at once, one that waits may get no processor time for tens of seconds. */
  private static final long STARVED_AT_START_NS = Nanos.MINUTE;

  private final Scenario scenario;
  private final long runId;
  private final Venue venue;
  private final Roster roster;
  private final Admissions admissions;
  private final Timekeeper time;
  private final SilenceDetector silences;

  /** How far the run has got, and how it ended if it has. */
  record Stage(
      Phase phase,
      @Nullable String failure,
      @Nullable String verdict,
      long timeNs,
      Slowing slowing) {
    boolean hasEnded() {
      return phase == Phase.FINISHED || phase == Phase.FAILED;
    }
  }

  StatusBuilder(
      Scenario scenario,
      long runId,
      Venue venue,
      Roster roster,
      Admissions admissions,
      Timekeeper time,
      SilenceDetector silences) {
    this.scenario = scenario;
    this.runId = runId;
    this.venue = venue;
    this.roster = roster;
    this.admissions = admissions;
    this.time = time;
    this.silences = silences;
  }

  Status build(Stage stage, long nowNs) {
    long durationNs = scenario.rules().durationNs();
    Phase phase = stage.phase();
    long timeNs = stage.timeNs();
    Totals totals = roster.totals();
    Slowing slowing = stage.slowing();
    List<Silence> silent = stage.hasEnded() ? List.of() : silences.current();
    return new Status(
        HexFormat.of().toHexDigits((int) runId),
        scenario.name(),
        venue.runtime(),
        phase,
        Nanos.toSeconds(Math.clamp(timeNs, 0, durationNs)),
        time.started() ? Nanos.toSeconds(Math.max(-timeNs, 0)) : null,
        Nanos.toSeconds(durationNs),
        scenario.nodes().size(),
        roster.nodesReady(silences.seats()),
        waitingFor(stage),
        Stream.concat(silenceProblem(silent, nowNs).stream(), venue.pods().problems().stream())
            .toList(),
        admissions.transport(),
        totals == null ? Status.Counts.NONE : Status.Counts.of(totals),
        Stream.concat(metricsUrls(false).stream(), metricsUrls(true).stream()).toList(),
        stage.failure(),
        stage.verdict(),
        time.isPaused(),
        scenario.timeScale().factor(),
        scenario.timeScale().elastic(),
        slowing.slowdown(),
        phase == Phase.RUNNING ? time.speed(nowNs) : 1 / scenario.timeScale().factor(),
        phase == Phase.RUNNING ? time.hold(nowNs).map(Timekeeper.Hold::role).orElse(null) : null,
        silent.stream().map(Silence::role).toList(),
        roster.disruptions(slowing.harmful(silences.all())),
        Fidelity.slowedApps(totals == null ? List.of() : totals.details(), slowing),
        venue.pods().earlierRuns());
  }

  private List<String> waitingFor(Stage stage) {
    List<String> roles = roster.waitingFor();
    return roles.isEmpty() && !stage.hasEnded() && !venue.pods().arePrepared()
        ? List.of("the apps' containers")
        : roles;
  }

  private Optional<String> silenceProblem(List<Silence> silent, long nowNs) {
    return silent.isEmpty() || (!time.started() && silences.longestNs(nowNs) < STARVED_AT_START_NS)
        ? Optional.empty()
        : Optional.of(
            Words.format(
                    "%s, for %d s now",
                    Silence.describe(silent, "is", "are"), silences.longestNs(nowNs) / Nanos.SECOND)
                + (time.started()
                    ? "; the run fails after " + Words.seconds(venue.silencePatienceNs())
                    : ""));
  }

  List<String> metricsUrls(boolean ofNodes) {
    return (ofNodes ? roster.nodes() : roster.shards())
        .stream().map(seat -> seat.metricsUrl).filter(url -> !url.isEmpty()).distinct().toList();
  }
}
