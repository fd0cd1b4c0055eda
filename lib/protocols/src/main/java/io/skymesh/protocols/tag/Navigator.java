package io.skymesh.protocols.tag;

import io.skymesh.protocols.geographic.NeighbourSelector;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.topology.LocalTopology;
import org.jspecify.annotations.Nullable;

/** Chooses the next hop for a header, and updates the header to match. */
final class Navigator {
  private static final double UNAWARE_RADIUS_FACTOR = 1.4;

  private final RouterContext node;
  private final boolean aware;
  private @Nullable Lookout lookout;

  Navigator(RouterContext node, boolean aware) {
    this.node = node;
    this.aware = aware;
  }

  /**
   * The next hop of a packet that came from an address, or null if there is no route. On a face it
   * is a neighbour in the packet's snapshot, whose link may have gone.
   */
  @Nullable Neighbour choose(TagHeader header, int from) {
    Surroundings now = node.surroundingsAt(node.nowNs());
    if (now == null || now.neighbours().isEmpty()) {
      return null;
    }
    Neighbour destination = now.neighbour(header.destination);
    if (destination != null) {
      header.forgetProgress();
      return destination;
    }
    Surroundings snapshot =
        header.mode == TagHeader.Mode.GREEDY ? now : node.surroundingsAt(header.snapshotNs);
    refresh(header, snapshot == null ? now : snapshot, now);
    boolean progress =
        snapshot != null && header.distanceM(snapshot.position().up()) < header.bestM;
    if (!progress) {
      Neighbour previous = snapshot == null ? null : snapshot.neighbour(from);
      if (header.mode != TagHeader.Mode.GREEDY && snapshot != null && previous != null) {
        return new FaceWalk(node.address(), snapshot, header).onFrom(previous);
      }
      // The snapshot is forgotten, or this node and the last do not see the same.
      if (!header.restart()) {
        return null;
      }
    }
    return greedy(header, now);
  }

  /**
   * Takes the destination's position from this node's community, once in an epoch. A face is sure
   * to lead to it only if it is where the snapshot has it.
   */
  private void refresh(TagHeader header, Surroundings snapshot, Surroundings now) {
    LocalTopology local = header.targetPredates(snapshot.epochNs()) ? node.localTopology() : null;
    int member = local == null ? -1 : local.member(header.destination);
    if (local != null && member >= 0) {
      header.retarget(local.site(member), now.epochNs());
    }
  }

  private @Nullable Neighbour greedy(TagHeader header, Surroundings now) {
    header.mode = TagHeader.Mode.GREEDY;
    header.bestM = header.distanceM(now.position().up());
    Lookout ahead = lookout(now);
    Neighbour next =
        ahead == null
            ? NeighbourSelector.nearest(now, header.target)
            : ahead.greedy(header.destination, header.target);
    if (next != null) {
      return next;
    }
    header.snapshotNs = node.nowNs();
    return new FaceWalk(node.address(), now, header)
        .start(
            ahead == null
                ? new FaceWalk.Start(false, UNAWARE_RADIUS_FACTOR * header.bestM)
                : ahead.faceStart(header.target));
  }

  private @Nullable Lookout lookout(Surroundings now) {
    if (lookout == null || !lookout.serves(now)) {
      LocalTopology local = aware ? node.localTopology() : null;
      int self = local == null ? -1 : local.member(node.address());
      lookout = local == null || self < 0 ? null : new Lookout(now, local, self);
    }
    return lookout;
  }
}
