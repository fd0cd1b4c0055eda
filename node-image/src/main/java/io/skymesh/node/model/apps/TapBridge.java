package io.skymesh.node.model.apps;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.metrics.Counter;
import io.skymesh.node.ip.Ethernet;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.counters.PacketMeter;
import io.skymesh.node.model.endpoint.AppCounters;
import io.skymesh.node.model.endpoint.DevicePort;
import io.skymesh.node.model.endpoint.PacketEndpoint;
import io.skymesh.protocols.routing.Packet;

/**
 * Joins each omni radio to a TAP device under {@code routing: external}, and leaves routing to the
 * kernel. A frame counts as data if it is addressed to one neighbour and holds an IPv4 packet for a
 * node. Every other frame counts as control.
 */
public final class TapBridge implements DevicePort {
  private final NodeContext context;
  private final NodeCounters counters;
  private final PacketMeter meter;
  private final PacketEndpoint endpoint;
  private final AppCounters apps;
  private final AppHost host;
  private final int nodes;
  private final KernelPacketTracker inKernel;

  public TapBridge(
      NodeContext context,
      NodeCounters counters,
      PacketMeter meter,
      PacketEndpoint endpoint,
      AppCounters apps,
      AppHost host,
      int nodes) {
    this.context = context;
    this.counters = counters;
    this.meter = meter;
    this.endpoint = endpoint;
    this.apps = apps;
    this.host = host;
    this.nodes = nodes;
    inKernel = new KernelPacketTracker(context, counters);
  }

  public int buffered() {
    return inKernel.size();
  }

  @Override
  public void onPacket(int radio, byte[] frame) {
    if (frame.length < Ethernet.HEADER_BYTES || frame.length > Frame.MAX_BYTES) {
      counters.add(Counter.STRAY_PACKETS, 1);
      return;
    }
    int addressee = Ethernet.addressee(radio, frame);
    int to = addressee < nodes && addressee != context.node.address() ? addressee : Frame.BROADCAST;
    byte[] packet = to == Frame.BROADCAST ? null : Ethernet.packet(frame);
    int destination = packet == null ? -1 : MeshAddress.node(Ipv4.destination(packet), nodes);
    if (packet == null || destination < 0) {
      if (context.present()) {
        context.transmit(radio, to, Frame.Kind.CONTROL, Trace.NONE, frame);
      }
      return;
    }
    Trace trace = inKernel.take(packet);
    if (trace == null) {
      trace = apps.depart(destination, packet, context.eventTimeNs()).trace();
    }
    context.transmit(radio, to, Frame.Kind.DATA, trace, frame);
  }

  /** Only counts the packet, because {@link #onFrame} hands the whole frame to the kernel. */
  @Override
  public void deliver(Packet packet) {
    apps.arrived(packet);
  }

  /** The kernel routes multicast itself under external routing, so nothing arrives here. */
  @Override
  public void deliverToGroup(byte[] packet) {}

  /** Has the kernel route a packet of one of the scenario's flows. */
  public void send(Packet packet) {
    int radio = context.config.network().radio();
    inKernel.add(packet.bytes(), packet.trace());
    host.write(radio, Ethernet.frame(radio, context.node.address(), packet.bytes()));
  }

  public void onFrame(Frame frame) {
    byte[] packet = frame.carriesData() ? Ethernet.packet(frame.bytes()) : null;
    if (packet != null && MeshAddress.isFor(context.node.address(), packet, 0)) {
      endpoint.arrive(new Packet(packet, frame.trace()));
      if (!AppFlow.isId(frame.trace().flow())) {
        return;
      }
    } else if (packet != null && Ipv4.ttl(packet) <= 1) {
      counters.dropped(DropReason.HOP_LIMIT);
    } else if (packet != null) {
      inKernel.add(packet, meter.onHandedToKernel(frame.trace()));
    }
    host.write(frame.radio(), frame.bytes());
  }
}
