package io.skymesh.protocols.topology;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * The nodes that one node knows, itself included, at the positions they will have at one epoch.
 *
 * @param members in order of address
 * @param reach of the directional radio
 * @param blocked whether weather is between two positions
 */
public record Community(List<Member> members, Reach reach, BiPredicate<Fix, Fix> blocked) {

  /** A node with directional terminals. */
  public record Member(int address, Fix position, int terminals) {}

  /** Makes one under a clear sky. */
  public Community(List<Member> members, Reach reach) {
    this(members, reach, (_, _) -> false);
  }

  /** Whether an edge is within range, above the horizon and clear of weather. */
  public boolean canLink(Edge edge) {
    Fix a = members.get(edge.a()).position();
    Fix b = members.get(edge.b()).position();
    return reach.obstacle(a, b) == null && !blocked.test(a, b);
  }

  /** A member's place on the {@link Sphere}. */
  public Vec3 site(int member) {
    return members.get(member).position().up();
  }

  /** An edge's length over the ground. */
  public double lengthM(Edge edge) {
    return Sphere.chordM(site(edge.a()), site(edge.b()));
  }

  /** Whether two edges cross, seen from above. Those that share a member do not. */
  public boolean cross(Edge p, Edge q) {
    return !p.touches(q.a())
        && !p.touches(q.b())
        && Sphere.crossing(site(p.a()), site(p.b()), site(q.a()), site(q.b())) != null;
  }
}
