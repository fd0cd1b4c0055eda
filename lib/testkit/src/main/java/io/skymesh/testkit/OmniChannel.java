package io.skymesh.testkit;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.Reception;
import io.skymesh.protocols.topology.Edge;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A channel on which a frame reaches every node that is within its sender's range when it is sent.
 */
final class OmniChannel extends Channel {
  private final Set<Edge> cuts = new HashSet<>();

  OmniChannel(NetworkState network) {
    super(network);
  }

  @Override
  boolean hasLink(TestNode sender, TestNode receiver, boolean onBackbone) {
    return sender.address() != receiver.address() && obstacle(sender, receiver, onBackbone) == null;
  }

  @Override
  void link(TestNode a, TestNode b) {
    if (!cuts.remove(pair(a, b))) {
      throw new IllegalStateException(
          "the link from "
              + a
              + " to "
              + b
              + " is not cut; on an omni radio, the range decides which nodes are linked");
    }
  }

  @Override
  void cut(TestNode a, TestNode b) {
    cuts.add(pair(a, b));
  }

  @Override
  void carry(TestNode sender, AirFrame frame) {
    boolean received = false;
    for (TestNode node : network.nodes) {
      if (!hasLink(sender, node, frame.onBackbone())) {
        continue;
      }
      Reception reception = new Reception(frame.onBackbone(), -distanceKm(sender, node));
      if (frame.isFor(node)) {
        received = true;
        afterFlight(frame, () -> node.host().receive(frame, reception));
      } else if (network.protocol.overhears()) {
        network.clock.schedule(HOP_NS, () -> node.host().overhear(frame, reception));
      }
    }
    if (received) {
      return;
    }
    if (network.acknowledgements && !frame.isBroadcast() && sender.radiosOn()) {
      afterFlight(frame, () -> sender.host().takeBack(frame));
    } else if (frame.isData()) {
      network.accounting.onLost(frame.packet(), lossReason(sender, frame));
    }
  }

  private DropReason lossReason(TestNode sender, AirFrame frame) {
    TestNode nextHop = network.find(frame.nextHop());
    DropReason reason = nextHop == null ? null : obstacle(sender, nextHop, frame.onBackbone());
    return reason == null ? DropReason.OUT_OF_RANGE : reason;
  }

  private @Nullable DropReason obstacle(TestNode sender, TestNode receiver, boolean onBackbone) {
    if (!sender.radiosOn() || !receiver.radiosOn()) {
      return DropReason.NODE_DOWN;
    }
    if (receiver.rangeKm(onBackbone) == 0
        || distanceKm(sender, receiver) > sender.rangeKm(onBackbone)) {
      return DropReason.OUT_OF_RANGE;
    }
    return cuts.contains(pair(sender, receiver)) ? DropReason.LINK_CUT : null;
  }

  private static double distanceKm(TestNode a, TestNode b) {
    return a.position().distanceM(b.position()) / 1000;
  }

  private static Edge pair(TestNode a, TestNode b) {
    return new Edge(Math.min(a.address(), b.address()), Math.max(a.address(), b.address()));
  }
}
