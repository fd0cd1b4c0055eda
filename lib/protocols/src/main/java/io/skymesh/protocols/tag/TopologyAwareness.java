package io.skymesh.protocols.tag;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.geographic.NeighbourSelector;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * TAG's topology awareness, which chooses next hops along the shortest paths of a node's local
 * topology. The first hop is always one of the node's real links. An instance is valid until those
 * links or the epoch change.
 */
final class TopologyAwareness {
  /** The bounding circle passes this far outside the farthest node of the expected path. */
  private static final double RADIUS_MARGIN_M = 1_000;

  private Surroundings now;
  private final LocalTopology local;
  private final int self;
  private final int[] ownLinks;
  private final int[] parents;

  /** The members that this node can reach, in their order. */
  private final int[] reached;

  /** The x, y and z of each that is reached. */
  private final double[] sites;

  /**
   * For each that is reached, a bit set of the neighbours with which a shortest path to it begins.
   */
  private final int[] firstHops;

  /** The x, y and z of each neighbour, and then of this node. */
  private final double[] ownSites;

  TopologyAwareness(Surroundings now, LocalTopology local, int self) {
    this.now = now;
    this.local = local;
    this.self = self;
    ownLinks = new int[now.neighbours().size()];
    Arrays.setAll(ownLinks, i -> local.member(now.neighbours().get(i).address()));
    parents = new int[local.size()];
    int[] hopsOfMembers = search();
    int count = 0;
    int[] members = new int[local.size()];
    for (int member = 0; member < local.size(); member++) {
      if (hopsOfMembers[member] != 0) {
        hopsOfMembers[count] = hopsOfMembers[member];
        members[count++] = member;
      }
    }
    reached = Arrays.copyOf(members, count);
    firstHops = hopsOfMembers;
    sites = coordinates(reached);
    int[] near = Arrays.copyOf(ownLinks, ownLinks.length + 1);
    near[ownLinks.length] = self;
    ownSites = coordinates(near);
  }

  @SuppressWarnings("ReferenceEquality")
  boolean isValidFor(Surroundings surroundings) {
    return surroundings == now;
  }

  /** Goes on into a new epoch, and returns true, if neither the topology nor a link has changed. */
  boolean renew(Surroundings surroundings, @Nullable LocalTopology topology) {
    boolean same = local.equals(topology) && surroundings.neighbours().size() == ownLinks.length;
    for (int i = 0; same && i < ownLinks.length; i++) {
      same = surroundings.neighbours().get(i).address() == local.address(ownLinks[i]);
    }
    now = same ? surroundings : now;
    return same;
  }

  private double[] coordinates(int[] members) {
    double[] values = new double[3 * members.length];
    for (int i = 0; i < members.length; i++) {
      Vec3 site = local.site(members[i]);
      values[3 * i] = site.x();
      values[3 * i + 1] = site.y();
      values[3 * i + 2] = site.z();
    }
    return values;
  }

  /** Searches breadth first, and returns the first hops towards each member. */
  private int[] search() {
    int[] hops = new int[local.size()];
    int[] depths = new int[local.size()];
    int[] queue = new int[local.size()];
    int queued = 0;
    queue[queued++] = self;
    depths[self] = 1;
    for (int head = 0; head < queued; head++) {
      int from = queue[head];
      int[] links = linksOf(from);
      for (int i = 0; i < links.length; i++) {
        int to = links[i];
        if (depths[to] == 0) {
          depths[to] = depths[from] + 1;
          parents[to] = from;
          queue[queued++] = to;
        }
        if (depths[to] == depths[from] + 1) {
          hops[to] |= from == self ? 1 << i : hops[from];
        }
      }
    }
    return hops;
  }

  /**
   * The first hop towards the member that is nearest the target (section 4.9). Only first hops that
   * are nearer the target than this node count. Returns null at a local minimum.
   */
  @Nullable Neighbour greedy(Vec3 target) {
    double own = squaredChord(ownSites, ownLinks.length, target);
    int advancing = 0;
    for (int i = 0; i < ownLinks.length; i++) {
      advancing |= squaredChord(ownSites, i, target) < own ? 1 << i : 0;
    }
    // With one such hop, there is nothing to choose.
    int allowed =
        Integer.bitCount(advancing) > 1
            ? firstHops[nearest(target, advancing)] & advancing
            : advancing;
    int best = -1;
    double shortest = own;
    for (; allowed != 0; allowed &= allowed - 1) {
      int i = Integer.numberOfTrailingZeros(allowed);
      double squared = squaredChord(ownSites, i, target);
      if (squared < shortest) {
        best = i;
        shortest = squared;
      }
    }
    return best < 0 ? null : now.neighbours().get(best);
  }

  /**
   * The direction and bounding circle that fit the path to the member nearest the target (section
   * 4.10).
   */
  FaceTraversal.Start faceStart(Vec3 target) {
    List<Integer> path = new ArrayList<>();
    double farthestM = distanceM(self, target);
    int nearest = nearest(target, ~0);
    for (int at = nearest < 0 ? self : reached[nearest]; at != self; at = parents[at]) {
      path.addFirst(at);
      farthestM = Math.max(farthestM, distanceM(at, target));
    }
    return new FaceTraversal.Start(
        followsLeftHand(path, target),
        farthestM + (path.isEmpty() ? local.rangeM() : RADIUS_MARGIN_M));
  }

  /** Whether the path follows the left-hand rule at the first node where the two rules differ. */
  private boolean followsLeftHand(List<Integer> path, Vec3 target) {
    int at = self;
    Vec3 from = target;
    for (int step : path) {
      boolean left = nextEdge(at, from, false) == step;
      if (!left || nextEdge(at, from, true) != step) {
        return left;
      }
      from = local.site(at);
      at = step;
    }
    return false;
  }

  private int nextEdge(int at, Vec3 from, boolean counterClockwise) {
    int[] links = linksOf(at);
    return links[
        NeighbourSelector.sweep(
            local.site(at), from, links.length, i -> local.site(links[i]), counterClockwise)];
  }

  /**
   * The index in {@link #reached} of the member that is nearest the target, among those behind a
   * bit set of first hops. It is -1 if none is nearer than this node.
   */
  private int nearest(Vec3 target, int hops) {
    int best = -1;
    double shortest = squaredChord(ownSites, ownLinks.length, target);
    for (int i = 0; i < reached.length; i++) {
      double squared = squaredChord(sites, i, target);
      if (squared < shortest && (firstHops[i] & hops) != 0) {
        best = i;
        shortest = squared;
      }
    }
    return best;
  }

  private static double squaredChord(double[] points, int index, Vec3 target) {
    double dx = points[3 * index] - target.x();
    double dy = points[3 * index + 1] - target.y();
    double dz = points[3 * index + 2] - target.z();
    return dx * dx + dy * dy + dz * dz;
  }

  private int[] linksOf(int member) {
    return member == self ? ownLinks : local.linksOf(member);
  }

  private double distanceM(int member, Vec3 target) {
    return Sphere.chordM(local.site(member), target);
  }
}
