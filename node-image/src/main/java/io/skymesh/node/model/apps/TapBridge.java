package io.skymesh.node.model.apps;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.metrics.Counter;
import io.skymesh.node.ip.Ethernet;
import io.skymesh.node.ip.OutputPacket;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.counters.PacketMeter;
import io.skymesh.node.model.endpoint.AppCounters;
import io.skymesh.node.model.endpoint.DevicePort;
import io.skymesh.node.model.endpoint.PacketEndpoint;
import io.skymesh.protocols.routing.Packet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Joins each omni radio to a TAP device, and each terminal to a TUN, under {@code routing:
 * external}. It leaves routing to the kernel. A frame counts as data if it is addressed to one
 * neighbour and holds an IP packet with data for a node. Every other frame counts as control.
 */
public final class TapBridge implements DevicePort {
  private static final int MAX_CHANGED_MACS = 4_096;

  private final NodeContext context;
  private final NodeCounters counters;
  private final PacketMeter meter;
  private final PacketEndpoint endpoint;
  private final AppCounters apps;
  private final AppHost host;
  private final int nodes;
  private final Destinations destinations;
  private final TerminalLinks terminals;

  /** The packets that this node has handed to its kernel. */
  private final KernelPacketTracker relayed;

  /** The packets that this node's applications have handed to the kernel. */
  private final KernelPacketTracker originated;

  /** The neighbours that send from MAC addresses which the user has chosen. */
  private final SequencedMap<Long, Integer> changedMacs = new LinkedHashMap<>();

  private long missed;
  private long missedAndCounted;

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
    destinations = new Destinations(context.node.address(), nodes);
    terminals = new TerminalLinks(context, host);
    relayed = new KernelPacketTracker(context);
    originated = new KernelPacketTracker(context);
  }

  public int buffered() {
    return relayed.size() + originated.size();
  }

  public Stream<Trace> heldPackets() {
    return Stream.concat(relayed.packets(), originated.packets());
  }

  /** Notes the IPv6 addresses that a node has now. The node may be this one. */
  public void setAddresses(int node, List<Ipv6.Address> addresses) {
    destinations.setAddresses(node, addresses);
  }

  /**
   * Counts a packet of this node's applications as sent. If it can be sent, it follows through
   * {@link #onPacket}.
   */
  public void onOutput(OutputPacket packet) {
    int destination = destinations.of(packet.start());
    if (destination == Destinations.NONE) {
      return;
    }
    int mtu = context.config.network().mtu();
    long sentNs = context.eventTimeNs();
    DropReason reason = context.present() ? DropReason.NO_ROUTE : DropReason.NODE_DOWN;
    // Further pieces are counted when they come out, or when the first turns out to be lost.
    Consumer<Trace> onLost =
        first -> {
          endpoint.drop(first, reason);
          for (int more = packet.pieces(mtu) - 1; more > 0; more--) {
            endpoint.drop(apps.depart(destination, packet.piece(mtu), sentNs).trace(), reason);
          }
        };
    Trace trace = apps.depart(destination, packet.piece(mtu), sentNs).trace();
    if (packet.unroutable()) {
      onLost.accept(trace);
    } else {
      originated.add(OutputPacket.fingerprint(packet.start()), trace, onLost);
    }
  }

  /**
   * Notes packets that {@link #onOutput} has missed because the host was too slow. Those that come
   * out of the kernel are counted then, and the rest count as unread.
   */
  public void onOutputMissed(int packets) {
    missed += packets;
    long missedSoFar = missed;
    context.at(
        Math.min(context.nowNs() + KernelPacketTracker.TIMEOUT_NS, context.endNs() - 1),
        _ -> {
          long unread = Math.max(missedSoFar - missedAndCounted, 0);
          missedAndCounted += unread;
          counters.add(Counter.UNREAD_PACKETS, unread);
        });
  }

  /** Follows the locks of the terminals, given where the node has told each to point. */
  public void onLinks(int[] locked, int[] targets) {
    terminals.onLinks(locked, targets);
  }

  @Override
  public void onPacket(int device, byte[] frame) {
    if (frame.length < Ethernet.HEADER_BYTES || frame.length > Frame.MAX_BYTES) {
      counters.add(Counter.STRAY_PACKETS, 1);
    } else if (terminals.isTerminal(device)) {
      onTerminalPacket(terminals.peerOf(device), frame);
    } else {
      int to = addressee(device, frame);
      byte[] packet = to == Frame.BROADCAST ? null : Ethernet.packet(frame);
      transmit(device, to, packet == null ? null : traceOf(packet), frame);
    }
  }

  /** A beam has only two ends, so its frames are bare IP packets. */
  private void onTerminalPacket(int peer, byte[] packet) {
    Trace trace = IpPacket.isValid(packet) ? traceOf(packet) : null;
    if (peer != AirMessage.NOBODY) {
      transmit(context.config.network().radio(), peer, trace, packet);
    } else if (trace != null) {
      endpoint.drop(trace, context.present() ? DropReason.NO_LINK : DropReason.NODE_DOWN);
    }
  }

  private void transmit(int radio, int to, @Nullable Trace trace, byte[] frame) {
    if (trace != null) {
      context.transmit(radio, to, Frame.Kind.DATA, trace, frame);
    } else if (context.present()) {
      context.transmit(radio, to, Frame.Kind.CONTROL, Trace.NONE, frame);
    }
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
    relay(packet.bytes(), packet.trace());
    if (isDirectional(radio)) {
      host.write(TerminalLinks.deviceOf(context.config, 0), packet.bytes());
    } else {
      host.write(radio, Ethernet.frame(radio, context.node.address(), packet.bytes()));
    }
  }

  public void onFrame(Frame frame) {
    if (!isDirectional(frame.radio())) {
      learnSender(frame);
      toKernel(frame, frame.carriesData() ? Ethernet.packet(frame.bytes()) : null, frame.radio());
      return;
    }
    int device = terminals.deviceTo(frame.from());
    if (frame.carriesData()) {
      // A packet that was on its way when the lock ended still arrives.
      toKernel(frame, frame.bytes(), Math.max(device, TerminalLinks.deviceOf(context.config, 0)));
    } else if (device != TerminalLinks.NO_DEVICE) {
      toKernel(frame, null, device);
    }
  }

  private boolean isDirectional(int radio) {
    return context.config.radios().get(radio).steering() != null;
  }

  /** Accounts for a frame's packet, if it is data, and hands the frame to the kernel. */
  private void toKernel(Frame frame, byte @Nullable [] packet, int device) {
    if (packet != null && destinations.isLocal(packet)) {
      endpoint.arrive(new Packet(packet, frame.trace()));
      if (!AppFlow.isId(frame.trace().flow())) {
        return;
      }
    } else if (packet != null && IpPacket.ttl(packet) <= 1) {
      endpoint.drop(frame.trace(), DropReason.HOP_LIMIT);
    } else if (packet != null) {
      relay(packet, meter.onHandedToKernel(frame.trace()));
    }
    host.write(device, frame.bytes());
  }

  private void relay(byte[] packet, Trace trace) {
    relayed.add(fingerprint(packet), trace, lost -> endpoint.drop(lost, DropReason.NO_ROUTE));
  }

  /** The trace of a packet that the kernel sends, or null if the packet is not data. */
  private @Nullable Trace traceOf(byte[] packet) {
    Trace trace = relayed.take(fingerprint(packet));
    if (trace != null) {
      return trace;
    }
    trace = originated.take(OutputPacket.fingerprint(packet));
    if (trace != null) {
      return trace.withPacketBytes(packet.length);
    }
    int destination = destinations.of(packet);
    if (destination == Destinations.NONE) {
      return null;
    }
    missedAndCounted = Math.min(missedAndCounted + 1, missed);
    return apps.depart(destination, packet, context.eventTimeNs()).trace();
  }

  private int addressee(int radio, byte[] frame) {
    int node = Ethernet.addressee(radio, frame);
    if (node == Frame.BROADCAST) {
      return changedMacs.getOrDefault(Ethernet.destination(frame), Frame.BROADCAST);
    }
    return node < nodes && node != context.node.address() ? node : Frame.BROADCAST;
  }

  private void learnSender(Frame frame) {
    if (frame.carriesData() || frame.bytes().length < Ethernet.HEADER_BYTES) {
      return;
    }
    long source = Ethernet.source(frame.bytes());
    if (!Ethernet.isMulticast(source) && !Ethernet.isAssigned(source)) {
      changedMacs.putLast(source, frame.from());
      if (changedMacs.size() > MAX_CHANGED_MACS) {
        changedMacs.pollFirstEntry();
      }
    }
  }

  private static long fingerprint(byte[] packet) {
    return IpPacket.isIpv6(packet) ? Ipv6.fingerprint(packet) : Ipv4.fingerprint(packet);
  }
}
