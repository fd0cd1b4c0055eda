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

  /** The x, y and z of each neighbour, and then of this node. */
  private final double[] ownSites;

  /**
   * For each member, a bit set of the neighbours with which a shortest path to it begins. It is
   * null until a choice needs it. Many hops have only one neighbour that is nearer the target.
   */
  private int @Nullable [] firstHops;

  private char[] parents = {};

  TopologyAwareness(Surroundings now, LocalTopology local, int self) {
    this.now = now;
    this.local = local;
    this.self = self;
    ownLinks = new int[now.neighbours().size()];
    Arrays.setAll(ownLinks, i -> local.member(now.neighbours().get(i).address()));
    ownSites = new double[3 * (ownLinks.length + 1)];
    for (int i = 0; i <= ownLinks.length; i++) {
      Vec3 site = local.site(i < ownLinks.length ? ownLinks[i] : self);
      ownSites[3 * i] = site.x();
      ownSites[3 * i + 1] = site.y();
      ownSites[3 * i + 2] = site.z();
    }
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

  private int[] firstHops() {
    if (firstHops == null) {
      firstHops = search();
    }
    return firstHops;
  }

  /** Searches breadth first, and returns the first hops towards each member. */
  private int[] search() {
    int[] hops = new int[local.size()];
    parents = new char[local.size()];
    int[] depths = new int[local.size()];
    int[] queue = new int[local.size()];
    int queued = 0;
    queue[queued++] = self;
    depths[self] = 1;
    for (int head = 0; head < queued; head++) {
      int from = queue[head];
      for (int i = 0; i < degree(from); i++) {
        int to = linkOf(from, i);
        if (depths[to] == 0) {
          depths[to] = depths[from] + 1;
          parents[to] = (char) from;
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
    double own = squaredChord(ownLinks.length, target);
    int advancing = 0;
    for (int i = 0; i < ownLinks.length; i++) {
      advancing |= squaredChord(i, target) < own ? 1 << i : 0;
    }
    // With one such hop, there is nothing to choose.
    int allowed =
        Integer.bitCount(advancing) > 1
            ? firstHops()[nearest(target, advancing)] & advancing
            : advancing;
    int best = -1;
    double shortest = own;
    for (; allowed != 0; allowed &= allowed - 1) {
      int i = Integer.numberOfTrailingZeros(allowed);
      double squared = squaredChord(i, target);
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
    for (int at = nearest(target, ~0); at != self; at = parents[at]) {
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
    return linkOf(
        at,
        NeighbourSelector.sweep(
            local.site(at), from, degree(at), i -> local.site(linkOf(at, i)), counterClockwise));
  }

  /** What is nearest the target, among this node and the members behind a bit set of first hops. */
  private int nearest(Vec3 target, int hops) {
    int[] behind = firstHops();
    int best = self;
    double shortest = squaredChord(ownLinks.length, target);
    for (int member = 0; member < behind.length; member++) {
      Vec3 offset = local.site(member).minus(target);
      double squared = offset.dot(offset);
      if (squared < shortest && (behind[member] & hops) != 0) {
        best = member;
        shortest = squared;
      }
    }
    return best;
  }

  /** The squared distance to a target from a neighbour, or from this node after the last. */
  private double squaredChord(int link, Vec3 target) {
    double dx = ownSites[3 * link] - target.x();
    double dy = ownSites[3 * link + 1] - target.y();
    double dz = ownSites[3 * link + 2] - target.z();
    return dx * dx + dy * dy + dz * dz;
  }

  private int degree(int member) {
    return member == self ? ownLinks.length : local.degree(member);
  }

  private int linkOf(int member, int index) {
    return member == self ? ownLinks[index] : local.linkOf(member, index);
  }

  private double distanceM(int member, Vec3 target) {
    return Sphere.chordM(local.site(member), target);
  }
}
