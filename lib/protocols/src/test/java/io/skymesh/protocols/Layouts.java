package io.skymesh.protocols;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.wire.PointField;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded positions for tests of geometry, including the awkward ones. */
public final class Layouts {
  /** Kansas, the antimeridian and a pole. */
  public static final List<GeoPoint> ORIGINS =
      List.of(new GeoPoint(39, -96, 0), new GeoPoint(52, 180, 0), new GeoPoint(90, 0, 0));

  private Layouts() {}

  /** Places nodes by x and y in kilometres, with ties broken as in position reports. */
  public static List<Fix> around(GeoPoint origin, double... xy) {
    Vec3 up = origin.up();
    List<Fix> fixes = new ArrayList<>();
    for (int i = 0; i < xy.length; i += 2) {
      Vec3 offset = Sphere.east(up).times(xy[i]).plus(Sphere.north(up).times(xy[i + 1]));
      Vec3 site = up.plus(offset.times(1000 / Sphere.RADIUS_M)).unit();
      fixes.add(Fix.of(PointField.rounded(Sphere.nudge(site, "n" + i / 2)), 10_000));
    }
    return fixes;
  }

  /**
   * Twelve seeds in a row have, at each origin: a scatter; a grid, with collinear, cocircular and
   * coincident nodes; three lines; and tight clusters.
   */
  public static List<Fix> seeded(int seed, int nodes) {
    Random random = new Random(seed);
    double[] xy = new double[2 * nodes];
    for (int i = 0; i < xy.length; i++) {
      xy[i] =
          switch (seed % 4) {
            case 0 -> random.nextDouble(-500, 500);
            case 1 -> 100 * random.nextInt(-4, 4);
            case 2 ->
                i % 2 == 0
                    ? 30 * random.nextInt(-15, 15)
                    : xy[i - 1] * random.nextInt(-1, 2) / 2 + 70;
            default -> 130 * random.nextInt(-2, 2) + 0.1 * random.nextInt(2);
          };
    }
    return around(ORIGINS.get(seed % 3), xy);
  }

  public static Community community(List<Fix> fixes, double rangeM) {
    return new Community(
        IntStream.range(0, fixes.size())
            .mapToObj(i -> new Community.Member(i, fixes.get(i), 3))
            .toList(),
        new Reach(rangeM, 0));
  }
}
