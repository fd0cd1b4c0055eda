package io.skymesh.api.mobility;

import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One node's motion from time 0 on.
 *
 * @param flights each flight's waypoints, in strict order of time; the node is absent between
 *     flights
 */
public record Track(String id, List<List<Waypoint>> flights) {
  public static final double MIN_ALT_M = -1_000;
  public static final double MAX_ALT_M = 40_000_000;

  private static final int MAX_ID_LENGTH = 64;
  private static final double GRAVITY_MPS2 = 9.80665;
  private static final double MAX_BANK_RAD = Math.toRadians(60);

  /** A time that is later than the end of any run. */
  public static final long FOREVER_NS = 1L << 60;

  /** A node that stands still for the whole run. */
  public static Track still(String id, GeoPoint point) {
    return new Track(id, List.of(List.of(new Waypoint(0, point), new Waypoint(FOREVER_NS, point))));
  }

  /**
   * A node that waits at the first of some waypoints, flies through them, and stays at the last.
   */
  public static Track through(String id, List<Waypoint> waypoints) {
    List<Waypoint> all = new ArrayList<>(waypoints);
    if (all.getFirst().timeNs() > 0) {
      all.addFirst(new Waypoint(0, all.getFirst().point()));
    }
    all.add(new Waypoint(FOREVER_NS, all.getLast().point()));
    return new Track(id, List.of(all));
  }

  /**
   * The position at an instant, or null if the node is absent then. A flight includes its last
   * instant.
   */
  public @Nullable GeoPoint pointAt(long timeNs) {
    for (List<Waypoint> flight : flights) {
      for (int i = 0; i < flight.size(); i++) {
        Waypoint next = flight.get(i);
        if (next.timeNs() == timeNs) {
          return next.point();
        }
        if (next.timeNs() > timeNs) {
          Waypoint before = i == 0 ? null : flight.get(i - 1);
          return before == null ? null : before.towards(next, timeNs).point();
        }
      }
    }
    return null;
  }

  /** Whether no flight has two reports to fly between. */
  public boolean isNeverPresent() {
    return flights.stream().allMatch(flight -> flight.size() == 1);
  }

  /** What is wrong with a text as a node's id, or null if nothing is. */
  public static @Nullable String idFault(String id) {
    boolean valid = !id.isBlank() && id.length() <= MAX_ID_LENGTH && Text.printable(id).equals(id);
    return valid
        ? null
        : "an id has 1 to " + MAX_ID_LENGTH + " printable characters, unlike " + Text.quote(id);
  }

  /**
   * The segments that start before a time. A node that is present at time 0 waits at that position
   * during the lead-in.
   */
  public List<Segment> segments(long leadInNs, long untilNs) {
    List<Segment> segments = new ArrayList<>();
    for (List<Waypoint> flight : flights) {
      if (flight.getFirst().timeNs() >= untilNs) {
        break;
      }
      // Radar sometimes repeats a position in mid-air. A segment without motion keeps the previous
      // heading, or at the start of a flight takes the heading of the first segment that moves.
      double headingRad =
          IntStream.range(1, flight.size())
              .mapToDouble(i -> headingRad(flight.get(i - 1), flight.get(i)))
              .filter(Double::isFinite)
              .findFirst()
              .orElse(0);
      for (int i = 0; i + 1 < flight.size() && flight.get(i).timeNs() < untilNs; i++) {
        Waypoint from = flight.get(i);
        Waypoint to = flight.get(i + 1);
        double legHeadingRad = headingRad(from, to);
        headingRad = Double.isNaN(legHeadingRad) ? headingRad : legHeadingRad;
        if (from.timeNs() == 0 && leadInNs > 0) {
          segments.add(new Segment(-leadInNs, 0, from.point(), from.point(), 0));
        }
        segments.add(
            new Segment(
                from.timeNs(),
                to.timeNs(),
                from.point(),
                to.point(),
                bankRad(flight, i),
                headingRad));
      }
    }
    return segments;
  }

  /** The heading, clockwise from north. It is NaN if both waypoints are at one place. */
  private static double headingRad(Waypoint from, Waypoint to) {
    Vec3 up = from.point().up();
    Vec3 ahead = Sphere.tangent(up, to.point().up());
    return ahead.length() == 0
        ? Double.NaN
        : StrictMath.atan2(ahead.dot(Sphere.east(up)), ahead.dot(Sphere.north(up)));
  }

  /** The bank of a coordinated turn at the mean of the turn rates at the segment's two ends. */
  private static double bankRad(List<Waypoint> flight, int segment) {
    double turnRadPerS =
        IntStream.of(segment, segment + 1)
            .filter(vertex -> vertex > 0 && vertex < flight.size() - 1)
            .mapToDouble(
                vertex ->
                    turnRadPerS(flight.get(vertex - 1), flight.get(vertex), flight.get(vertex + 1)))
            .average()
            .orElse(0);
    Waypoint from = flight.get(segment);
    Waypoint to = flight.get(segment + 1);
    double groundM =
        from.point().up().angleRad(to.point().up()) * (Sphere.RADIUS_M + from.point().altM());
    double speedMps = groundM / Nanos.toSeconds(to.timeNs() - from.timeNs());
    return Math.clamp(
        StrictMath.atan(speedMps * turnRadPerS / GRAVITY_MPS2), -MAX_BANK_RAD, MAX_BANK_RAD);
  }

  /**
   * The rate of turn at a waypoint, positive to the right. The turn is spread from the middle of
   * one segment to the middle of the next.
   */
  private static double turnRadPerS(Waypoint before, Waypoint at, Waypoint after) {
    Vec3 up = at.point().up();
    Vec3 in = Sphere.tangent(up, before.point().up()).times(-1);
    Vec3 out = Sphere.tangent(up, after.point().up());
    if (in.length() == 0 || out.length() == 0) {
      return 0;
    }
    double turnRad = StrictMath.atan2(out.cross(in).dot(up), in.dot(out));
    return turnRad / (Nanos.toSeconds(after.timeNs() - before.timeNs()) / 2);
  }
}
