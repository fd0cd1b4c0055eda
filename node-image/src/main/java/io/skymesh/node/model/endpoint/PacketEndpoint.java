package io.skymesh.node.model.endpoint;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.counters.PacketMeter;
import io.skymesh.protocols.aerotp.Segment;
import io.skymesh.protocols.routing.Packet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The place where IP packets enter and leave the mesh. It stands between the node's router and its
 * flows and applications, and counts each packet as sent or delivered.
 */
public final class PacketEndpoint {
  private final NodeContext context;
  private final NodeCounters counters;
  private final PacketMeter meter;
  private final @Nullable Resequencer resequencer;
  private @Nullable DevicePort apps;
  private @Nullable Predicate<byte[]> transport;

  public PacketEndpoint(NodeContext context, NodeCounters counters, PacketMeter meter) {
    this.context = context;
    this.counters = counters;
    this.meter = meter;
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

  public void arriveForGroup(byte[] packet) {
    if (apps != null) {
      apps.deliverToGroup(packet);
    }
  }

  public int held() {
    return resequencer == null ? 0 : resequencer.held();
  }

  /** Counts an IP packet as sent, and returns the payload for the router. */
  public Packet depart(int flow, int destination, byte[] packet, long sentNs) {
    Packet payload = new Packet(packet, meter.onSent(flow, sentNs, packet.length));
    return resequencer == null ? payload : resequencer.number(destination, payload);
  }

  /** Takes what the router has carried here. */
  public void arrive(Packet payload) {
    if (resequencer == null) {
      deliver(payload);
    } else if (payload.bytes().length < NetworkSpec.SEQUENCE_BYTES) {
      counters.dropped(DropReason.MALFORMED);
    } else {
      resequencer.accept(payload);
    }
  }

  private void deliver(Packet packet) {
    byte[] bytes = packet.bytes();
    if (!Ipv4.isValid(bytes) || !MeshAddress.isFor(context.node.address(), bytes, 0)) {
      counters.dropped(DropReason.MALFORMED);
      return;
    }
    Predicate<byte[]> receiver = Ipv4.protocol(bytes) == Segment.PROTOCOL ? transport : null;
    if (receiver != null && !receiver.test(bytes)) {
      counters.dropped(DropReason.BIT_ERROR);
      return;
    }
    meter.onDelivered(packet.trace());
    if (apps != null && receiver == null && AppFlow.isId(packet.trace().flow())) {
      apps.deliver(packet);
    }
  }
}
