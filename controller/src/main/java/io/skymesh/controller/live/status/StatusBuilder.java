package io.skymesh.controller.live.status;

import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.feeds.LiveFeeds;
import io.skymesh.controller.live.lifecycle.RegistrationHandler;
import io.skymesh.controller.live.lifecycle.SilenceDetector;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.controller.live.status.Status.Phase;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Fidelity;
import io.skymesh.report.stats.RunStats;
import io.skymesh.report.stats.SilentInterval;
import io.skymesh.report.stats.Slowdown;
import io.skymesh.scenario.Scenario;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the {@link Status} of a real-time run. It changes nothing in the run. */
public final class StatusBuilder {
  /**
   * Before the start, a silence is a problem only after this long. While many daemons start at
   * once, an idle one may get no processor time for tens of seconds.
   */
  private static final long START_GRACE_NS = Nanos.MINUTE;

  private final Scenario scenario;
  private final long runId;
  private final Deployment deployment;
  private final RoleRegistry roles;
  private final RegistrationHandler registrations;
  private final TimeController time;
  private final SilenceDetector silences;
  private final LiveFeeds feeds;

  /** How far the run has got, and how it ended if it has. */
  public record Stage(
      Phase phase,
      @Nullable String failure,
      @Nullable String verdict,
      long timeNs,
      long endNs,
      Slowdown slowdown,
      List<Double> orderTimesS) {
    boolean hasEnded() {
      return phase == Phase.FINISHED || phase == Phase.FAILED;
    }
  }

  public StatusBuilder(
      Scenario scenario,
      long runId,
      Deployment deployment,
      RoleRegistry roles,
      RegistrationHandler registrations,
      TimeController time,
      SilenceDetector silences,
      LiveFeeds feeds) {
    this.feeds = feeds;
    this.scenario = scenario;
    this.runId = runId;
    this.deployment = deployment;
    this.roles = roles;
    this.registrations = registrations;
    this.time = time;
    this.silences = silences;
  }

  public Status build(Stage stage, long nowNs) {
    long durationNs = stage.endNs();
    Phase phase = stage.phase();
    long timeNs = stage.timeNs();
    RunStats totals = roles.totals();
    Slowdown slowdown = stage.slowdown();
    List<SilentInterval> silent = stage.hasEnded() ? List.of() : silences.current();
    List<String> podProblems = deployment.pods().problems();
    return new Status(
        HexFormat.of().toHexDigits((int) runId),
        scenario.name(),
        deployment.runtime(),
        phase,
        Nanos.toSeconds(Math.clamp(timeNs, 0, durationNs)),
        time.started() ? Nanos.toSeconds(Math.max(-timeNs, 0)) : null,
        Nanos.toSeconds(durationNs),
        scenario.nodes().size(),
        roles.nodesReady(silences.registrations()),
        waitingFor(stage),
        Stream.of(
                silenceProblem(silent, nowNs).stream().toList(),
                podProblems,
                phase == Phase.RUNNING ? feeds.problems(timeNs) : List.<String>of())
            .flatMap(List::stream)
            .toList(),
        registrations.transport(),
        totals == null ? Status.Counts.NONE : Status.Counts.of(totals),
        Stream.concat(metricsUrls(false).stream(), metricsUrls(true).stream()).toList(),
        stage.failure(),
        stage.verdict(),
        time.isPaused(),
        scenario.timeScale().factor(),
        scenario.timeScale().elastic(),
        slowdown.slowdown(),
        phase == Phase.RUNNING ? time.speed(nowNs) : 0,
        phase == Phase.RUNNING
            ? time.hold(nowNs).map(TimeController.Hold::role).orElse(null)
            : null,
        silent.stream().map(SilentInterval::role).toList(),
        roles.disruptions(
            Fidelity.invalidatingSilences(silences.all(), slowdown, stage.orderTimesS())),
        Fidelity.slowedApps(totals == null ? List.of() : totals.details(), slowdown),
        deployment.pods().earlierRuns(),
        podProblems.size(),
        scenario.config().untilStopped() && durationNs == scenario.config().durationNs(),
        feeds.results(Math.min(timeNs, durationNs)));
  }

  private List<String> waitingFor(Stage stage) {
    List<String> awaited = roles.waitingFor();
    return awaited.isEmpty() && !stage.hasEnded() && !deployment.pods().arePrepared()
        ? List.of("the apps' containers")
        : awaited;
  }

  private Optional<String> silenceProblem(List<SilentInterval> silent, long nowNs) {
    return silent.isEmpty() || (!time.started() && silences.longestNs(nowNs) < START_GRACE_NS)
        ? Optional.empty()
        : Optional.of(
            Text.format(
                    "%s, for %d s now",
                    SilentInterval.describe(silent, "is", "are"),
                    silences.longestNs(nowNs) / Nanos.SECOND)
                + (time.started()
                    ? "; the run fails after " + Text.seconds(deployment.silenceTimeoutNs())
                    : ""));
  }

  public List<String> metricsUrls(boolean ofNodes) {
    return (ofNodes ? roles.nodes() : roles.shards())
        .stream()
            .map(registration -> registration.metricsUrl())
            .filter(url -> !url.isEmpty())
            .distinct()
            .toList();
  }
}
