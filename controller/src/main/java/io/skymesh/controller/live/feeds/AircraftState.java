package io.skymesh.controller.live.feeds;

import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FeedResult;
import io.skymesh.scenario.Feed;
import io.skymesh.tracks.feed.FeedReport;
import java.util.ArrayDeque;
import java.util.Deque;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.jspecify.annotations.Nullable;

/** What a feed has said of one aircraft, without its repeats and its jumps. */
final class AircraftState {
  /**
   * After this long without a new position, one with an older time shows that its clock has
   * restarted.
   */
  private static final long RESTART_NS = 2 * Nanos.SECOND;

  /** A jump is believed once this many reports in a row agree on it. */
  private static final int REPORTS_OF_JUMP = 3;

  /** A velocity is measured over at least this time, as positions are rounded. */
  private static final double VELOCITY_BASELINE_S = 0.5;

  private static final double MIN_MOVING_MPS = 0.5;

  /** Readsb rounds the age of a position, so the same position can seem this much newer. */
  private static final long TIME_ROUNDING_NS = 200 * Nanos.MILLISECOND;

  final String id;
  final AttitudeEstimate attitude = new AttitudeEstimate();
  String callSign = "";

  /** Whether it has changed since its node was last steered. */
  boolean changed;

  /** Whether it has jumped since then. */
  boolean jumped;

  /** The time between its last two positions. */
  long intervalNs = Nanos.SECOND;

  private final Feed feed;
  private SourceClock clock = new SourceClock();
  private @Nullable Observation latest;
  private long arrivedNs;
  private long ageNs;

  /** Whether its only position so far came without a speed, so that its node has to stand still. */
  private boolean speedUnknown;

  private long repeatedSourceNs = Nanos.NEVER;

  /** The last report of a jump that is not believed yet, and how many have agreed on it. */
  private @Nullable Observation suspect;

  private int suspects;

  /** Two earlier observations, of which one is always old enough to measure a velocity from. */
  private final Deque<Observation> baselines = new ArrayDeque<>(2);

  AircraftState(String id, Feed feed) {
    this.id = id;
    this.feed = feed;
  }

  /** Null until a position has been used. */
  @Nullable Observation latest() {
    return latest;
  }

  /** When its flight ends if it stays quiet. Whole seconds spare the node most timers. */
  long quietNs() {
    return Math.ceilDiv(arrivedNs - ageNs + feed.timeoutNs(), Nanos.SECOND) * Nanos.SECOND;
  }

  /** See {@link SourceClock#wrongRate}. */
  double wrongClockRate() {
    return clock.wrongRate();
  }

  /** Takes a report that has a position. */
  FeedResult.Outcome onPosition(FeedReport report, GeoPoint reported, long arrivalNs) {
    Observation before = latest;
    double altM =
        Double.isFinite(reported.altM())
            ? reported.altM()
            : before == null ? feed.altM() : before.point().altM();
    GeoPoint point = new GeoPoint(reported.latDeg(), reported.lonDeg(), altM);
    if (before != null && isRepeat(report, point, before, arrivalNs)) {
      return FeedResult.Outcome.REPEATED;
    }
    Observation raw = new Observation(arrivalNs, report.sourceNs(), point, report.velocity());
    if (latest != null && !isPossible(latest, raw)) {
      suspects = suspect != null && isPossible(suspect, raw) ? suspects + 1 : 1;
      suspect = raw;
      if (suspects < REPORTS_OF_JUMP) {
        return FeedResult.Outcome.JUMP;
      }
      jumped = true;
      baselines.clear();
    }
    suspect = null;
    accept(
        new Observation(
            clock.timeNs(report, arrivalNs), report.sourceNs(), point, report.velocity()),
        arrivalNs);
    ageNs = report.ageNs();
    callSign = report.callSign().isEmpty() ? callSign : report.callSign();
    onAttitude(report.attitude(), arrivalNs);
    return FeedResult.Outcome.USED;
  }

  void onAttitude(Attitude.Angles angles, long arrivalNs) {
    changed |= attitude.onReported(angles, arrivalNs);
  }

  private boolean isRepeat(FeedReport report, GeoPoint point, Observation before, long arrivalNs) {
    if (report.hasTime()
        && before.sourceNs() != FeedReport.NO_TIME
        && report.sourceNs() <= before.sourceNs()) {
      boolean restarted =
          arrivalNs - arrivedNs > RESTART_NS
              && report.sourceNs() > repeatedSourceNs
              && report.sourceNs() < before.sourceNs() - TIME_ROUNDING_NS;
      repeatedSourceNs = report.sourceNs();
      if (!restarted) {
        return true;
      }
      // Times from before the restart say nothing of how far the aircraft can have come since.
      latest =
          new Observation(before.timeNs(), FeedReport.NO_TIME, before.point(), before.velocity());
      clock = new SourceClock();
      baselines.clear();
    }
    // An aircraft that says that it moves cannot be where it was.
    return point.equals(before.point()) && report.velocity().speedMps() > MIN_MOVING_MPS;
  }

  private boolean isPossible(Observation from, Observation to) {
    // Without the sender's times, reports that came in a burst seem closer together than they are.
    double minS = to.sharesClockWith(from) ? Nanos.toSeconds(TIME_ROUNDING_NS) : 1;
    return from.point().fix().distanceM(to.point().fix())
        <= feed.maxSpeedMps() * Math.max(to.secondsSince(from), minS);
  }

  private void accept(Observation reported, long arrivalNs) {
    Observation before = latest;
    if (before != null && reported.timeNs() - before.timeNs() > feed.timeoutNs()) {
      baselines.clear();
    }
    Observation next =
        new Observation(
            reported.timeNs(), reported.sourceNs(), reported.point(), velocity(reported));
    if (baselines.isEmpty() || next.secondsSince(baselines.getLast()) >= VELOCITY_BASELINE_S) {
      if (baselines.size() == 2) {
        baselines.removeFirst();
      }
      baselines.addLast(next);
    }
    jumped |= speedUnknown;
    speedUnknown = before == null && Double.isNaN(reported.velocity().speedMps());
    intervalNs = before == null ? intervalNs : next.timeNs() - before.timeNs();
    attitude.onMotion(next);
    latest = next;
    arrivedNs = arrivalNs;
    repeatedSourceNs = Nanos.NEVER;
    changed = true;
  }

  /** The reported velocity, with what it lacks measured from the earlier positions. */
  private FeedReport.Velocity velocity(Observation now) {
    FeedReport.Velocity given = now.velocity();
    boolean hasCourse =
        given.speedMps() == 0
            || (given.speedMps() <= feed.maxSpeedMps() && !Double.isNaN(given.trackDeg()));
    boolean hasClimb = Math.abs(given.climbMps()) <= feed.maxSpeedMps();
    FeedReport.Velocity measured = hasCourse && hasClimb ? given : measure(now);
    FeedReport.Velocity course = hasCourse ? given : measured;
    return new FeedReport.Velocity(
        course.speedMps() == 0 ? 0 : course.trackDeg(),
        course.speedMps(),
        hasClimb ? given.climbMps() : measured.climbMps());
  }

  private FeedReport.Velocity measure(Observation now) {
    Observation from =
        baselines.reversed().stream()
            .filter(each -> now.secondsSince(each) >= VELOCITY_BASELINE_S)
            .findFirst()
            .orElse(null);
    if (from != null) {
      double spanS = now.secondsSince(from);
      GeodesicData way =
          Geodesic.WGS84.Inverse(
              from.point().latDeg(),
              from.point().lonDeg(),
              now.point().latDeg(),
              now.point().lonDeg());
      double climbM = now.point().altM() - from.point().altM();
      if (Math.hypot(way.s12, climbM) / spanS
          <= Math.min(feed.maxSpeedMps(), FeedReport.MAX_SPEED_MPS)) {
        return new FeedReport.Velocity(way.azi2, way.s12 / spanS, climbM / spanS);
      }
    }
    return baselines.isEmpty() ? new FeedReport.Velocity(0, 0, 0) : baselines.getLast().velocity();
  }
}
