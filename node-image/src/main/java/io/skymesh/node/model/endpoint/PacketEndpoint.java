package io.skymesh.node.model.endpoint;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.PacketId;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.CopyTracker;
import io.skymesh.node.model.counters.HeldPackets;
import io.skymesh.node.model.counters.PacketMeter;
import io.skymesh.protocols.aerotp.Segment;
import io.skymesh.protocols.routing.Packet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The place where IP packets enter and leave the mesh. It stands between the node's router and its
 * flows and applications, and counts each packet as sent or delivered.
 */
public final class PacketEndpoint {
  private final NodeContext context;

  private final PacketMeter meter;
  private final HeldPackets inRouter = new HeldPackets();
  private final Map<PacketId, Runnable> deliveryTasks = new HashMap<>();
  private final @Nullable Resequencer resequencer;
  private final @Nullable CopyTracker copies;
  private @Nullable DevicePort apps;
  private @Nullable Predicate<byte[]> transport;
  private @Nullable Consumer<Trace> deliveryListener;

  public PacketEndpoint(NodeContext context, PacketMeter meter) {
    this.context = context;

    this.meter = meter;
    copies = context.config.network().needs().packetCopies() ? new CopyTracker(meter) : null;
    long holdNs = context.config.network().resequenceNs();
    resequencer = holdNs == 0 ? null : new Resequencer(context, holdNs, this::deliver);
  }

  /** Sets the receiver of the applications' packets. The packets of flows are only counted. */
  public void setDevicePort(DevicePort receiver) {
    apps = receiver;
  }

  /**
   * Sets the receiver of AeroTP's packets, which answers whether each packet is undamaged. Without
   * one, those packets go to the applications.
   */
  public void setTransport(Predicate<byte[]> receiver) {
    transport = receiver;
  }

  /** Sets who is told of each packet that has been counted as delivered. */
  public void setDeliveryListener(Consumer<Trace> listener) {
    deliveryListener = listener;
  }

  public int held() {
    return resequencer == null ? 0 : resequencer.held();
  }

  /** The packets that wait to be delivered in order. */
  public Stream<Trace> heldPackets() {
    return resequencer == null ? Stream.empty() : resequencer.heldPackets();
  }

  /** The packets in the router. It is empty if the routing protocol broadcasts data. */
  public HeldPackets inRouter() {
    return inRouter;
  }

  /** From here on, the router must account for a packet. */
  public void onHandedToRouter(Trace trace) {
    if (copies == null) {
      inRouter.add(trace);
    } else {
      copies.onHandedToRouter(trace);
    }
  }

  public void onTransmitted(Trace trace) {
    if (copies == null) {
      inRouter.remove(trace);
    } else {
      copies.onTransmitted(trace);
    }
  }

  /** Counts an IP packet as sent, and returns the payload for the router. */
  public Packet depart(int flow, int destination, byte[] packet, long sentNs) {
    Trace trace = meter.onSent(flow, sentNs, packet.length);
    if (copies != null) {
      copies.onSent(trace);
    }
    Packet payload = new Packet(packet, trace);
    return resequencer == null ? payload : resequencer.number(destination, payload);
  }

  /** Takes what the router has carried here. */
  public void arrive(Packet payload) {
    arrive(payload, null);
  }

  /**
   * Takes a packet that has reached this node, and runs a task if and when it counts as delivered.
   */
  public void arrive(Packet payload, @Nullable Runnable onDelivered) {
    inRouter.remove(payload.trace());
    if (copies != null && !isFirstGoodCopy(copies, payload)) {
      return;
    }
    if (onDelivered != null) {
      deliveryTasks.put(PacketId.of(payload.trace()), onDelivered);
    }
    if (resequencer == null) {
      deliver(payload);
    } else if (payload.bytes().length < NetworkSpec.SEQUENCE_BYTES) {
      meter.onDropped(payload.trace(), DropReason.MALFORMED);
    } else {
      resequencer.accept(payload);
    }
  }

  private void deliver(Packet packet) {
    Runnable task =
        deliveryTasks.isEmpty() ? null : deliveryTasks.remove(PacketId.of(packet.trace()));
    byte[] bytes = packet.bytes();
    if (!isForThisNode(bytes)) {
      meter.onDropped(packet.trace(), DropReason.MALFORMED);
      return;
    }
    Predicate<byte[]> receiver = transport != null && Segment.isIn(bytes) ? transport : null;
    if (receiver != null && !receiver.test(bytes)) {
      meter.onDropped(packet.trace(), DropReason.BIT_ERROR);
      return;
    }
    meter.onDelivered(packet.trace());
    if (task != null) {
      task.run();
    }
    if (deliveryListener != null) {
      deliveryListener.accept(packet.trace());
    }
    if (apps != null && receiver == null && AppFlow.isId(packet.trace().flow())) {
      apps.deliver(packet);
    }
  }

  /** Null unless the routing protocol broadcasts data. */
  public @Nullable CopyTracker copies() {
    return copies;
  }

  /** Counts the loss of a packet, or of one of its copies, on its way through this node. */
  public void drop(Trace trace, DropReason reason) {
    if (copies == null) {
      inRouter.remove(trace);
      meter.onDropped(trace, reason);
    } else {
      copies.onDropped(trace, reason);
    }
  }

  /**
   * A copy that is damaged or for another node does not end its packet, as a good one may follow.
   */
  private boolean isFirstGoodCopy(CopyTracker tracker, Packet payload) {
    byte[] bytes = payload.bytes();
    if (resequencer != null) {
      bytes =
          Arrays.copyOfRange(
              bytes, Math.min(NetworkSpec.SEQUENCE_BYTES, bytes.length), bytes.length);
    }
    if (isForThisNode(bytes)) {
      return tracker.onArrived(payload.trace());
    }
    tracker.onDropped(payload.trace(), DropReason.MALFORMED);
    return false;
  }

  /**
   * Under external routing users choose IPv6 addresses, and the bridge has checked the packet's.
   */
  private boolean isForThisNode(byte[] packet) {
    int address = context.node.address();
    return IpPacket.isValid(packet)
        && (IpPacket.destinationNode(packet, address + 1) == address
            || (IpPacket.isIpv6(packet) && context.config.network().external()));
  }
}
