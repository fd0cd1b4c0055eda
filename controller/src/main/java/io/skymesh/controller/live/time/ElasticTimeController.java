package io.skymesh.controller.live.time;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportInterval;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.RunStats;
import io.skymesh.report.stats.Slowdown;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The controller's side of elastic time. The emulator leads that time, so this class follows the
 * readings of the first shard. It also tells the shards how late a frame may get before time is
 * held.
 */
final class ElasticTimeController implements TimeController {
  private static final long GAP_NS = ControlMessage.TimeReading.GAP_NS;

  /**
   * This margin exceeds every tolerance, so when time is this far past an instant, all work that
   * was due before that instant is done.
   */
  private static final long COMPLETION_MARGIN_NS = 60 * Nanos.MILLISECOND;

  /**
   * If no reading has come for longer than this, the emulator has more likely stopped than run on.
   */
  private static final long MAX_EXTRAPOLATION_NS = 2 * Nanos.SECOND;

  private static final long SPEED_WINDOW_NS = 2 * Nanos.SECOND;
  private static final long HISTORY_NS = Nanos.MINUTE;

  /** A hold that is shorter than this is not reported. */
  private static final long MIN_REPORTED_HOLD_NS = Nanos.SECOND;

  private final RoleRegistry roles;

  private final Timeline timeline;
  private final StallDetector stalls = new StallDetector();
  private final long[] heldByIntervalNs;

  /** Maps recent readings of the controller's clock to scenario time. */
  private final NavigableMap<Long, Long> history = new TreeMap<>();

  /** The latest reading of each shard. */
  private final ControlMessage.@Nullable TimeReading[] readings;

  private final long[] readNs;
  private final long[] heldWithAppsNs;
  private long reportedNs = Long.MIN_VALUE;
  private long durationNs;
  private long earliestEffectNs;
  private long lastAdvanceNs;
  private boolean appsSeen;
  private long pauseNs = Nanos.NEVER;
  private long toleranceNs = FrameTolerance.MIN_NS;
  private long toleranceSetNs;

  ElasticTimeController(RoleRegistry roles, RunConfig config) {
    this.roles = roles;
    durationNs = config.durationNs();
    timeline = Timeline.of(config);
    heldByIntervalNs = new long[timeline.intervals()];
    readings = new ControlMessage.TimeReading[roles.shards().size()];
    readNs = new long[readings.length];
    heldWithAppsNs = new long[readings.length];
  }

  @Override
  public boolean started() {
    return !history.isEmpty();
  }

  @Override
  public void start(long nowNs, long marginNs, long leadInNs) {
    history.put(nowNs, -leadInNs - marginNs);
    lastAdvanceNs = nowNs;
    toleranceSetNs = nowNs;
    stalls.restart(nowNs);
    Arrays.fill(readNs, nowNs);
  }

  @Override
  public void sendStart(Registration registration, ReportInterval reportInterval, long nowNs) {
    registration.send(new ControlMessage.Start(null, timeNs(nowNs), reportInterval));
    if (!registration.isNode()) {
      readings[registration.address()] = null;
      registration.setLeadsTime(true);
      sendPace();
    }
  }

  /**
   * Assumes real speed since the last reading, so the result may be ahead by up to one interval
   * between readings.
   */
  @Override
  public long timeNs(long clockNs) {
    if (!started()) {
      return 0;
    }
    Map.Entry<Long, Long> last = history.lastEntry();
    if (clockNs < last.getKey()) {
      return Objects.requireNonNullElse(history.floorEntry(clockNs), history.firstEntry())
          .getValue();
    }
    long unheldNs = last.getValue() + Math.min(clockNs - last.getKey(), GAP_NS);
    reportedNs = Math.max(reportedNs, Math.min(unheldNs, pauseNs));
    return reportedNs;
  }

  @Override
  public long earliestEffectNs(long nowNs) {
    if (started() && !isPaused()) {
      Map.Entry<Long, Long> last = history.lastEntry();
      long unheldNs = last.getValue() + Math.clamp(nowNs - last.getKey(), 0, MAX_EXTRAPOLATION_NS);
      earliestEffectNs = Math.max(earliestEffectNs, unheldNs + LEAD_NS + 1);
    }
    return earliestEffectNs;
  }

  @Override
  public boolean hasPassed(long timeNs, long nowNs) {
    return started() && history.lastEntry().getValue() >= timeNs + COMPLETION_MARGIN_NS;
  }

  @Override
  public boolean isPaused() {
    return pauseNs != Nanos.NEVER;
  }

  @Override
  public void pause(boolean paused, long nowNs) {
    pauseNs = paused ? earliestEffectNs(nowNs) - 1 : Nanos.NEVER;
    lastAdvanceNs = nowNs;
    sendPace();
  }

  @Override
  public double speed(long nowNs) {
    if (!started()) {
      return 1;
    }
    Map.Entry<Long, Long> last = history.lastEntry();
    Map.Entry<Long, Long> first =
        Objects.requireNonNullElse(
            history.floorEntry(nowNs - SPEED_WINDOW_NS), history.firstEntry());
    // The last two intervals do not count as a hold, because the next reading may be on its way.
    long spanNs = Math.max(last.getKey(), nowNs - 2 * GAP_NS) - first.getKey();
    double speed = spanNs <= 0 ? 1 : (double) (last.getValue() - first.getValue()) / spanNs;
    return isPaused() ? 0 : Math.min(Math.round(speed * 1e3) / 1e3, 1);
  }

  @Override
  public Slowdown slowdown(long nowNs) {
    return Slowdown.elastic(
        timeline,
        heldByIntervalNs,
        Math.clamp(timeNs(nowNs), 0, durationNs),
        appsSeen,
        Arrays.stream(heldWithAppsNs).max().orElse(0));
  }

  @Override
  public void endAt(long endNs) {
    durationNs = endNs;
  }

  @Override
  public void onReading(int shard, ControlMessage.TimeReading reading, long nowNs) {
    ControlMessage.TimeReading before = readings[shard];
    readings[shard] = reading;
    readNs[shard] = nowNs;
    appsSeen |= reading.appsSeen();
    heldWithAppsNs[shard] +=
        reading.heldWithAppsNs() - (before == null ? 0 : before.heldWithAppsNs());
    if (shard != 0 || !started()) {
      return;
    }
    Map.Entry<Long, Long> last = history.lastEntry();
    if (reading.timeNs() > last.getValue()) {
      lastAdvanceNs = nowNs;
    }
    // The reading's clock is clamped, because the emulator's estimate of the controller's clock may
    // be slightly ahead.
    history.put(
        Math.clamp(reading.clockNs(), last.getKey(), Math.max(last.getKey(), nowNs)),
        Math.max(reading.timeNs(), last.getValue()));
    history.headMap(history.lastKey() - HISTORY_NS).clear();
    if (last.getValue() < durationNs) {
      heldByIntervalNs[timeline.interval(Math.min(reading.timeNs(), durationNs - 1))] +=
          reading.heldNs() - (before == null ? 0 : before.heldNs());
    }
  }

  @Override
  public void tick(long nowNs) {
    if (stalls.tick(nowNs)) {
      lastAdvanceNs = nowNs;
    }
    RunStats totals = nowNs - toleranceSetNs < Nanos.SECOND ? null : roles.totals();
    if (totals != null) {
      toleranceSetNs = nowNs;
      toleranceNs =
          FrameTolerance.ofNs(
              totals.meanModelledDelayNs(), totals.meanAddedDelayMs() * Nanos.MILLISECOND);
      sendPace();
    }
  }

  @Override
  public Optional<Hold> hold(long nowNs) {
    long lengthNs = nowNs - lastAdvanceNs;
    return !started()
            || lengthNs < MIN_REPORTED_HOLD_NS
            || history.lastEntry().getValue() >= pauseNs
        ? Optional.empty()
        : Optional.of(new Hold(roles.name(holder(nowNs)), lengthNs));
  }

  /**
   * Returns the role that holds time. That is a shard whose readings have stopped, or else the node
   * for which a shard waits.
   */
  private Registration holder(long nowNs) {
    Registration holder = roles.shards().getFirst();
    for (Registration shard : roles.shards()) {
      ControlMessage.TimeReading reading = readings[shard.address()];
      if (reading == null || nowNs - readNs[shard.address()] > MIN_REPORTED_HOLD_NS / 2) {
        return shard;
      }
      if (reading.heldBy() >= 0 && reading.heldBy() < roles.nodes().size()) {
        holder = roles.nodes().get(reading.heldBy());
      }
    }
    return holder;
  }

  private void sendPace() {
    Map<Integer, ControlMessage.Listening> listening = new HashMap<>();
    for (Registration shard : roles.shards()) {
      Optional.ofNullable(shard.listening())
          .ifPresent(where -> listening.put(shard.address(), where));
    }
    ControlMessage pace = new ControlMessage.Pace(toleranceNs, pauseNs, listening);
    roles.shards().stream().filter(shard -> shard.leadsTime()).forEach(shard -> shard.send(pace));
  }
}
