package io.skymesh.controller.live.feeds;

import io.skymesh.core.geo.Attitude;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.feed.FeedReport;
import org.jspecify.annotations.Nullable;

/**
 * The attitude of a live aircraft. An angle that its feed has not reported lately follows from its
 * motion, as for a track: the nose points along the path, and the bank is that of a coordinated
 * turn.
 */
final class AttitudeEstimate {
  private static final long MAX_AGE_NS = 5 * Nanos.SECOND;

  /** ADS-B decoders round a track to a degree, so a turn is measured over at least this time. */
  private static final double TURN_BASELINE_S = 4;

  private static final double MIN_MOVING_MPS = 0.5;
  private static final double GRAVITY_MPS2 = 9.80665;
  private static final double MAX_BANK_DEG = 60;

  private Attitude.Angles reported = FeedReport.NO_ATTITUDE;
  private long reportedNs;
  private long movedNs;
  private double trackDeg;
  private double pathDeg;
  private double bankDeg;
  private @Nullable Observation turnStart;

  /** Returns whether the report has any angle. */
  boolean onReported(Attitude.Angles angles, long timeNs) {
    if (angles.equals(FeedReport.NO_ATTITUDE)) {
      return false;
    }
    reported = angles;
    reportedNs = timeNs;
    return true;
  }

  void onMotion(Observation now) {
    movedNs = now.timeNs();
    FeedReport.Velocity velocity = now.velocity();
    if (velocity.speedMps() < MIN_MOVING_MPS) {
      pathDeg = 0;
      bankDeg = 0;
      turnStart = null;
      return;
    }
    trackDeg = velocity.trackDeg();
    pathDeg = Math.toDegrees(Math.atan2(velocity.climbMps(), velocity.speedMps()));
    Observation start = turnStart;
    if (start == null || now.secondsSince(start) < 0) {
      turnStart = now;
    } else if (now.secondsSince(start) >= TURN_BASELINE_S) {
      double turnDeg = Math.IEEEremainder(trackDeg - start.velocity().trackDeg(), 360);
      double sidewaysMps2 = velocity.speedMps() * Math.toRadians(turnDeg) / now.secondsSince(start);
      bankDeg =
          Math.clamp(
              Math.toDegrees(Math.atan(sidewaysMps2 / GRAVITY_MPS2)), -MAX_BANK_DEG, MAX_BANK_DEG);
      turnStart = now;
    }
  }

  /** The angles are rounded as the saved tracks have them, and the heading is from 0 to 360. */
  Attitude.Angles angles() {
    Attitude.Angles known = movedNs - reportedNs > MAX_AGE_NS ? FeedReport.NO_ATTITUDE : reported;
    return new Attitude.Angles(
        pick((known.headingDeg() + 720) % 360, (trackDeg + 360) % 360),
        pick(known.pitchDeg(), pathDeg),
        pick(known.rollDeg(), bankDeg));
  }

  private static double pick(double reportedDeg, double derivedDeg) {
    return Math.round((Double.isNaN(reportedDeg) ? derivedDeg : reportedDeg) * 100) / 100.0;
  }
}
