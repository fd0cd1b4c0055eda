package io.skymesh.controller.live.time;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportInterval;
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
 * Follows the elastic time that the emulator leads, by the readings of its first shard, and tells
 * the shards how closely to keep it.
 */
final class ElasticTimeController implements TimeController {
  private static final long GAP_NS = ControlMessage.TimeReading.GAP_NS;

  /** More than any tolerance, so all that was due before a time is done once it is so far past. */
  private static final long SETTLED_NS = 60 * Nanos.MILLISECOND;

  /** Without readings, the emulator has more likely stopped than gone on for longer than this. */
  private static final long MAX_UNSEEN_NS = 2 * Nanos.SECOND;

  private static final long SPEED_SPAN_NS = 2 * Nanos.SECOND;
  private static final long MEMORY_NS = Nanos.MINUTE;

  /** A shorter hold is not worth a name. */
  private static final long NOTICED_HOLD_NS = Nanos.SECOND;

  private final RoleRegistry roles;
  private final long durationNs;
  private final Timeline timeline;
  private final long[] heldByIntervalNs;

  /** Scenario time by the controller's clock, for the recent past. */
  private final NavigableMap<Long, Long> past = new TreeMap<>();

  /** By shard. */
  private final ControlMessage.@Nullable TimeReading[] readings;

  private final long[] readNs;
  private final long[] heldWithAppsNs;
  private long shownNs = Long.MIN_VALUE;
  private long soonNs;
  private long movedNs;
  private boolean appsSeen;
  private long pauseNs = Nanos.NEVER;
  private long toleranceNs = FrameTolerance.MIN_NS;
  private long tunedNs;
  private long tickedNs;

  ElasticTimeController(RoleRegistry roles, long durationNs) {
    this.roles = roles;
    this.durationNs = durationNs;
    timeline = Timeline.of(durationNs);
    heldByIntervalNs = new long[timeline.intervals()];
    readings = new ControlMessage.TimeReading[roles.shards().size()];
    readNs = new long[readings.length];
    heldWithAppsNs = new long[readings.length];
  }

  @Override
  public boolean started() {
    return !past.isEmpty();
  }

  @Override
  public void start(long nowNs, long marginNs, long leadInNs) {
    past.put(nowNs, -leadInNs - marginNs);
    movedNs = nowNs;
    tunedNs = nowNs;
    tickedNs = nowNs;
    Arrays.fill(readNs, nowNs);
  }

  @Override
  public void tellStart(Registration registration, ReportInterval pace, long nowNs) {
    registration.send(new ControlMessage.Start(null, timeNs(nowNs), pace));
    if (!registration.isNode()) {
      readings[registration.address()] = null;
      registration.setLeadsTime(true);
      tellPace();
    }
  }

  /** Between readings it assumes real speed, and so may be up to one gap ahead. */
  @Override
  public long timeNs(long clockNs) {
    if (!started()) {
      return 0;
    }
    Map.Entry<Long, Long> last = past.lastEntry();
    if (clockNs < last.getKey()) {
      return Objects.requireNonNullElse(past.floorEntry(clockNs), past.firstEntry()).getValue();
    }
    long unheldNs = last.getValue() + Math.min(clockNs - last.getKey(), GAP_NS);
    shownNs = Math.max(shownNs, Math.min(unheldNs, pauseNs));
    return shownNs;
  }

  @Override
  public long soonNs(long nowNs) {
    if (started() && !isPaused()) {
      Map.Entry<Long, Long> last = past.lastEntry();
      long unheldNs = last.getValue() + Math.clamp(nowNs - last.getKey(), 0, MAX_UNSEEN_NS);
      soonNs = Math.max(soonNs, unheldNs + LEAD_NS + 1);
    }
    return soonNs;
  }

  @Override
  public boolean hasPassed(long timeNs, long nowNs) {
    return started() && past.lastEntry().getValue() >= timeNs + SETTLED_NS;
  }

  @Override
  public boolean isPaused() {
    return pauseNs != Nanos.NEVER;
  }

  @Override
  public void pause(boolean paused, long nowNs) {
    pauseNs = paused ? soonNs(nowNs) - 1 : Nanos.NEVER;
    movedNs = nowNs;
    tellPace();
  }

  @Override
  public double speed(long nowNs) {
    if (!started()) {
      return 1;
    }
    Map.Entry<Long, Long> last = past.lastEntry();
    Map.Entry<Long, Long> first =
        Objects.requireNonNullElse(past.floorEntry(nowNs - SPEED_SPAN_NS), past.firstEntry());
    // The next reading may be on its way.
    long spanNs = Math.max(last.getKey(), nowNs - 2 * GAP_NS) - first.getKey();
    double speed = spanNs <= 0 ? 1 : (double) (last.getValue() - first.getValue()) / spanNs;
    return isPaused() ? 0 : Math.min(Math.round(speed * 1e3) / 1e3, 1);
  }

  @Override
  public Slowdown slowing(long nowNs) {
    return Slowdown.elastic(
        timeline,
        heldByIntervalNs,
        Math.clamp(timeNs(nowNs), 0, durationNs),
        appsSeen,
        Arrays.stream(heldWithAppsNs).max().orElse(0));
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
    Map.Entry<Long, Long> last = past.lastEntry();
    if (reading.timeNs() > last.getValue()) {
      movedNs = nowNs;
    }
    // The emulator's estimate of this clock may be a little ahead.
    past.put(
        Math.clamp(reading.clockNs(), last.getKey(), Math.max(last.getKey(), nowNs)),
        Math.max(reading.timeNs(), last.getValue()));
    past.headMap(past.lastKey() - MEMORY_NS).clear();
    heldByIntervalNs[timeline.interval(reading.timeNs())] +=
        reading.heldNs() - (before == null ? 0 : before.heldNs());
  }

  @Override
  public void tick(long nowNs) {
    if (nowNs - tickedNs > STALL_NS) {
      movedNs = nowNs;
    }
    tickedNs = nowNs;
    RunStats totals = nowNs - tunedNs < Nanos.SECOND ? null : roles.totals();
    if (totals != null) {
      tunedNs = nowNs;
      toleranceNs =
          FrameTolerance.ofNs(
              totals.meanModelledDelayNs(), totals.meanAddedDelayMs() * Nanos.MILLISECOND);
      tellPace();
    }
  }

  @Override
  public Optional<Hold> hold(long nowNs) {
    long lengthNs = nowNs - movedNs;
    return !started() || lengthNs < NOTICED_HOLD_NS || past.lastEntry().getValue() >= pauseNs
        ? Optional.empty()
        : Optional.of(new Hold(roles.name(holder(nowNs)), lengthNs));
  }

  /** A shard that has gone quiet, or else the node that a shard waits for. */
  private Registration holder(long nowNs) {
    Registration holder = roles.shards().getFirst();
    for (Registration shard : roles.shards()) {
      ControlMessage.TimeReading reading = readings[shard.address()];
      if (reading == null || nowNs - readNs[shard.address()] > NOTICED_HOLD_NS / 2) {
        return shard;
      }
      if (reading.heldBy() >= 0 && reading.heldBy() < roles.nodes().size()) {
        holder = roles.nodes().get(reading.heldBy());
      }
    }
    return holder;
  }

  private void tellPace() {
    Map<Integer, ControlMessage.Listening> listening = new HashMap<>();
    for (Registration shard : roles.shards()) {
      Optional.ofNullable(shard.listening())
          .ifPresent(where -> listening.put(shard.address(), where));
    }
    ControlMessage pace = new ControlMessage.Pace(toleranceNs, pauseNs, listening);
    roles.shards().stream().filter(shard -> shard.leadsTime()).forEach(shard -> shard.send(pace));
  }
}
