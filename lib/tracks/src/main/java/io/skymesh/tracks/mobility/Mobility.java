package io.skymesh.tracks.mobility;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.Seeds;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Synthetic movement over flat ground. A node's draws depend on the seed and its id alone. */
public record Mobility(FlatFrame frame, long seed, long untilNs, Runnable onWaypoint) {
  /** An orbit is a polygon of so many sides, which stays within 0.04% of its circle. */
  private static final int ORBIT_SIDES = 120;

  /** A rectangle around the frame's origin, between two altitudes. */
  public record Box(double widthM, double heightM, Range altM) {}

  /** From one value to another, which may be the same. */
  public record Range(double least, double most) {
    public double draw(Random random) {
      return least + (most - least) * random.nextDouble();
    }

    double middle() {
      return (least + most) / 2;
    }
  }

  /**
   * A Gauss-Markov process of speed, heading and pitch.
   *
   * @param alpha how much of each is kept from one step to the next
   * @param speedMps its middle is the mean, and it spans four standard deviations
   * @param turnRad with {@code pitchRad}, a standard deviation
   */
  public record Wander(
      double alpha, long stepNs, Range speedMps, double turnRad, double pitchRad) {}

  /**
   * Flies straight to one random point after another, each time at a random speed, and pauses
   * there.
   */
  public Track randomWaypoint(String id, Box box, Range speedMps, long pauseNs) {
    Random random = Seeds.stream(seed, "waypoints", id);
    List<Waypoint> points = new ArrayList<>();
    Vec3 at = draw(box, random);
    add(points, 0, at);
    for (long timeNs = 0; timeNs < untilNs; ) {
      Vec3 next = draw(box, random);
      timeNs +=
          Math.max(Nanos.ofSeconds(at.distanceTo(next) / speedMps.draw(random)), Nanos.MILLISECOND);
      add(points, timeNs, next);
      if (pauseNs > 0) {
        timeNs += pauseNs;
        add(points, timeNs, next);
      }
      at = next;
    }
    return new Track(id, List.of(points));
  }

  /** It is reflected from the box's walls, and its mean heading with it. */
  public Track gaussMarkov(String id, Box box, Wander wander) {
    Random random = Seeds.stream(seed, "gauss-markov", id);
    List<Waypoint> points = new ArrayList<>();
    Vec3 free = draw(box, random);
    double meanHeading = 2 * Math.PI * random.nextDouble();
    double[] state = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
    Range speeds = wander.speedMps();
    for (long timeNs = 0; timeNs < untilNs + wander.stepNs(); timeNs += wander.stepNs()) {
      add(
          points,
          timeNs,
          new Vec3(
              fold(free.x(), -box.widthM() / 2, box.widthM() / 2),
              fold(free.y(), -box.heightM() / 2, box.heightM() / 2),
              fold(free.z(), box.altM().least(), box.altM().most())));
      double speed =
          Math.clamp(
              speeds.middle() + state[0] * (speeds.most() - speeds.least()) / 4,
              speeds.least(),
              speeds.most());
      double heading = meanHeading + state[1] * wander.turnRad();
      double pitch = box.altM().least() == box.altM().most() ? 0 : state[2] * wander.pitchRad();
      Vec3 ahead =
          new Vec3(
              StrictMath.sin(heading) * StrictMath.cos(pitch),
              StrictMath.cos(heading) * StrictMath.cos(pitch),
              StrictMath.sin(pitch));
      free = free.plus(ahead.times(speed * Nanos.toSeconds(wander.stepNs())));
      Arrays.setAll(
          state,
          i ->
              wander.alpha() * state[i]
                  + Math.sqrt(1 - wander.alpha() * wander.alpha()) * random.nextGaussian());
    }
    return new Track(id, List.of(points));
  }

  /** Circles the frame's origin clockwise, starting at some share of a turn from north. */
  public Track orbit(String id, double radiusM, double altM, double speedMps, double share) {
    double stepRad = 2 * Math.PI / ORBIT_SIDES;
    double stepNs = Math.max(radiusM * stepRad / speedMps * Nanos.SECOND, 1);
    List<Waypoint> points = new ArrayList<>();
    for (long step = 0; (step - 1) * stepNs < untilNs; step++) {
      double angle = 2 * Math.PI * share + step * stepRad;
      add(
          points,
          Math.round(step * stepNs),
          new Vec3(radiusM * StrictMath.sin(angle), radiusM * StrictMath.cos(angle), altM));
    }
    return new Track(id, List.of(points));
  }

  private void add(List<Waypoint> points, long timeNs, Vec3 flat) {
    onWaypoint.run();
    points.add(new Waypoint(timeNs, frame.place(flat.x(), flat.y(), flat.z())));
  }

  private static Vec3 draw(Box box, Random random) {
    return new Vec3(
        (random.nextDouble() - 0.5) * box.widthM(),
        (random.nextDouble() - 0.5) * box.heightM(),
        box.altM().draw(random));
  }

  /** Where a free path would be if two walls reflected it. */
  private static double fold(double free, double least, double most) {
    double span = most - least;
    return span == 0 ? least : least + Math.abs(Math.IEEEremainder(free - least, 2 * span));
  }
}
