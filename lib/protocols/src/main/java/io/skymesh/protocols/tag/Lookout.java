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
 * TAG's topology awareness: what a node sees along the shortest paths of its local topology. For
 * the first hop it uses its real links. It serves until they or the epoch change.
 */
final class Lookout {
  /** Lets the circle hold the farthest node of the expected path with some room. */
  private static final double RADIUS_MARGIN_M = 1_000;

  /** Decisions are kept by the low bits of the destination, and displace each other. */
  private static final int REMEMBERED = 64;

  private final Surroundings now;
  private final LocalTopology local;
  private final int self;
  private final int[] ownLinks;
  private final int[] parents;

  /** By member: a bit for each neighbour with which a shortest path to it begins. */
  private final int[] firstHops;

  private final @Nullable Decision[] decisions = new Decision[REMEMBERED];

  /** A greedy choice, which is the same for every target within the slack of this one. */
  private record Decision(Vec3 target, double slackM, @Nullable Neighbour next) {}

  Lookout(Surroundings now, LocalTopology local, int self) {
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
  boolean serves(Surroundings surroundings) {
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
   * The first hop towards the member nearest the target, among those whose first hop is itself
   * nearer than this node (4.9). Null at a local minimum.
   */
  @Nullable Neighbour greedy(int destination, Vec3 target) {
    Decision known = decisions[destination % REMEMBERED];
    if (known == null || Sphere.chordM(known.target(), target) > known.slackM()) {
      known = decide(target);
      decisions[destination % REMEMBERED] = known;
    }
    return known.next();
  }

  /**
   * A target that moves changes each distance by at most as much, and so each lead by twice that.
   */
  private Decision decide(Vec3 target) {
    double ownM = distanceM(self, target);
    double[] hopM = new double[ownLinks.length];
    double leastLeadM = Double.POSITIVE_INFINITY;
    int advancing = 0;
    for (int i = 0; i < hopM.length; i++) {
      hopM[i] = distanceM(ownLinks[i], target);
      advancing |= hopM[i] < ownM ? 1 << i : 0;
      leastLeadM = Math.min(leastLeadM, Math.abs(hopM[i] - ownM));
      for (int j = 0; j < i; j++) {
        leastLeadM = Math.min(leastLeadM, Math.abs(hopM[i] - hopM[j]));
      }
    }
    Waypoint waypoint = nearest(target, advancing);
    int best = -1;
    for (int i = 0; i < hopM.length; i++) {
      if ((firstHops[waypoint.member()] & advancing & 1 << i) != 0
          && (best < 0 || hopM[i] < hopM[best])) {
        best = i;
      }
    }
    return new Decision(
        target,
        Math.min(leastLeadM, waypoint.leadM()) / 2,
        best < 0 ? null : now.neighbours().get(best));
  }

  /** The way round and the circle that suit the path to the member nearest the target (4.10). */
  FaceWalk.Start faceStart(Vec3 target) {
    List<Integer> path = new ArrayList<>();
    double farthestM = distanceM(self, target);
    for (int at = nearest(target, ~0).member(); at != self; at = parents[at]) {
      path.addFirst(at);
      farthestM = Math.max(farthestM, distanceM(at, target));
    }
    return new FaceWalk.Start(
        followsLeftHand(path, target),
        farthestM + (path.isEmpty() ? local.rangeM() : RADIUS_MARGIN_M));
  }

  /** Whether, where the two ways round the face part, the path goes the left hand's way. */
  private boolean followsLeftHand(List<Integer> path, Vec3 target) {
    int at = self;
    Vec3 from = target;
    for (int step : path) {
      boolean left = turn(at, from, false) == step;
      if (!left || turn(at, from, true) != step) {
        return left;
      }
      from = local.site(at);
      at = step;
    }
    return false;
  }

  private int turn(int at, Vec3 from, boolean counterClockwise) {
    int[] links = linksOf(at);
    return links[
        NeighbourSelector.sweep(
            local.site(at), from, links.length, i -> local.site(links[i]), counterClockwise)];
  }

  /** A member, and by how much it is nearer than the next best. */
  private record Waypoint(int member, double leadM) {}

  /** The nearest of this node and the members behind some of its first hops. */
  private Waypoint nearest(Vec3 target, int hops) {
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
    return new Waypoint(best, secondM - bestM);
  }

  private int[] linksOf(int member) {
    return member == self ? ownLinks : local.linksOf(member);
  }

  private double distanceM(int member, Vec3 target) {
    return Sphere.chordM(local.site(member), target);
  }
}
