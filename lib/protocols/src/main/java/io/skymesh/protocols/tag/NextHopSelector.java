package io.skymesh.protocols.tag;

import io.skymesh.protocols.geographic.NeighbourSelector;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.topology.LocalTopology;
import org.jspecify.annotations.Nullable;

/** Chooses a packet's next hop by TAG's rules, and updates the packet's header to match. */
final class NextHopSelector {
  private static final double UNAWARE_RADIUS_FACTOR = 1.4;

  private final RouterContext node;
  private final boolean aware;
  private @Nullable TopologyAwareness awareness;

  NextHopSelector(RouterContext node, boolean aware) {
    this.node = node;
    this.aware = aware;
  }

  /**
   * The next hop of a packet, or null if there is no route. On a face, the next hop is a neighbour
   * in the packet's snapshot, and the link to it may have gone.
   */
  @Nullable Neighbour choose(TagHeader header, int from) {
    Surroundings now = node.surroundingsAt(node.nowNs());
    if (now == null || now.neighbours().isEmpty()) {
      return null;
    }
    Neighbour destination = now.neighbour(header.destination);
    if (destination != null) {
      header.resetProgress();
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
        return new FaceTraversal(node.address(), snapshot, header).continueFrom(previous);
      }
      // Either this node has forgotten the snapshot, or its snapshot lacks the link to the previous
      // hop.
      if (!header.restart()) {
        return null;
      }
    }
    return greedy(header, now);
  }

  /**
   * Updates the destination's position from this node's community, once in each epoch. Face routing
   * is sure to deliver only if that position agrees with the snapshot.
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
    TopologyAwareness topology = awareness(now);
    Neighbour next =
        topology == null
            ? NeighbourSelector.nearest(now, header.target)
            : topology.greedy(header.target);
    if (next != null) {
      return next;
    }
    header.snapshotNs = node.nowNs();
    return new FaceTraversal(node.address(), now, header)
        .start(
            topology == null
                ? new FaceTraversal.Start(false, UNAWARE_RADIUS_FACTOR * header.bestM)
                : topology.faceStart(header.target));
  }

  private @Nullable TopologyAwareness awareness(Surroundings now) {
    if (awareness == null || !awareness.isValidFor(now)) {
      LocalTopology local = aware ? node.localTopology() : null;
      if (awareness == null || !awareness.renew(now, local)) {
        int self = local == null ? -1 : local.member(node.address());
        awareness = local == null || self < 0 ? null : new TopologyAwareness(now, local, self);
      }
    }
    return awareness;
  }
}
