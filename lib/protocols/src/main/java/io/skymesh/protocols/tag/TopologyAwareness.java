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

  /** Decisions are cached by the low bits of the destination's address. */
  private static final int CACHE_SIZE = 64;

  private final Surroundings now;
  private final LocalTopology local;
  private final int self;
  private final int[] ownLinks;
  private final int[] parents;

  /**
   * For each member, a bit set of the neighbours with which a shortest path to that member begins.
   */
  private final int[] firstHops;

  private final @Nullable Decision[] decisions = new Decision[CACHE_SIZE];

  /** A cached greedy choice. It holds for every target within {@code slackM} of its own target. */
  private record Decision(Vec3 target, double slackM, @Nullable Neighbour next) {}

  TopologyAwareness(Surroundings now, LocalTopology local, int self) {
    this.now = now;
    this.local = local;
    this.self = self;
    ownLinks = new int[now.neighbours().size()];
    Arrays.setAll(ownLinks, i -> local.member(now.neighbours().get(i).address()));
    parents = new int[local.size()];
    firstHops = new int[local.size()];
    search();
  }

  @SuppressWarnings("ReferenceEquality")
  boolean isValidFor(Surroundings surroundings) {
    return surroundings == now;
  }

  private void search() {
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
          firstHops[to] |= from == self ? 1 << i : firstHops[from];
        }
      }
    }
  }

  /**
   * The first hop towards the member that is nearest the target (section 4.9). Only first hops that
   * are nearer the target than this node count. Returns null at a local minimum.
   */
  @Nullable Neighbour greedy(int destination, Vec3 target) {
    Decision known = decisions[destination % CACHE_SIZE];
    if (known == null || Sphere.chordM(known.target(), target) > known.slackM()) {
      known = decide(target);
      decisions[destination % CACHE_SIZE] = known;
    }
    return known.next();
  }

  /**
   * Makes a greedy choice. Its slack is half the smallest margin between two compared distances,
   * because moving the target by d changes each margin by at most 2d.
   */
  private Decision decide(Vec3 target) {
    double ownM = distanceM(self, target);
    double[] hopM = new double[ownLinks.length];
    double minMarginM = Double.POSITIVE_INFINITY;
    int advancing = 0;
    for (int i = 0; i < hopM.length; i++) {
      hopM[i] = distanceM(ownLinks[i], target);
      advancing |= hopM[i] < ownM ? 1 << i : 0;
      minMarginM = Math.min(minMarginM, Math.abs(hopM[i] - ownM));
      for (int j = 0; j < i; j++) {
        minMarginM = Math.min(minMarginM, Math.abs(hopM[i] - hopM[j]));
      }
    }
    NearestMember waypoint = nearest(target, advancing);
    int best = -1;
    for (int i = 0; i < hopM.length; i++) {
      if ((firstHops[waypoint.member()] & advancing & 1 << i) != 0
          && (best < 0 || hopM[i] < hopM[best])) {
        best = i;
      }
    }
    return new Decision(
        target,
        Math.min(minMarginM, waypoint.marginM()) / 2,
        best < 0 ? null : now.neighbours().get(best));
  }

  /**
   * The direction and bounding circle that fit the path to the member nearest the target (section
   * 4.10).
   */
  FaceTraversal.Start faceStart(Vec3 target) {
    List<Integer> path = new ArrayList<>();
    double farthestM = distanceM(self, target);
    for (int at = nearest(target, ~0).member(); at != self; at = parents[at]) {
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

  /** A member, and the margin by which it is nearer the target than the next best. */
  private record NearestMember(int member, double marginM) {}

  /**
   * Finds what is nearest the target, among this node and the members behind a bit set of first
   * hops.
   */
  private NearestMember nearest(Vec3 target, int hops) {
    int best = self;
    double bestM = distanceM(self, target);
    double secondM = Double.POSITIVE_INFINITY;
    for (int member = 0; member < firstHops.length; member++) {
      if ((firstHops[member] & hops) != 0) {
        double memberM = distanceM(member, target);
        secondM = Math.min(secondM, Math.max(memberM, bestM));
        if (memberM < bestM) {
          best = member;
          bestM = memberM;
        }
      }
    }
    return new NearestMember(best, secondM - bestM);
  }

  private int[] linksOf(int member) {
    return member == self ? ownLinks : local.linksOf(member);
  }

  private double distanceM(int member, Vec3 target) {
    return Sphere.chordM(local.site(member), target);
  }
}
