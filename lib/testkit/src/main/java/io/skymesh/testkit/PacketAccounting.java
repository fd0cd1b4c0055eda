package io.skymesh.testkit;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.protocols.routing.Packet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows every packet of a {@link TestNetwork}, and checks what the routers do with it. A packet's
 * number travels in its {@link Trace}, which routers pass on unread.
 *
 * <p>If the protocol makes copies, the end of one copy is not the end of its packet. The packet is
 * then delivered with its first copy, or else dropped when its last copy has gone.
 */
final class PacketAccounting {
  final List<Integer> deliveries = new ArrayList<>();
  final List<DropReason> drops = new ArrayList<>();

  private final boolean makesCopies;
  private final List<Entry> packets = new ArrayList<>();
  private final Map<Integer, Balance> balances = new TreeMap<>();

  /** The copied packets that have been neither delivered nor dropped. */
  private final Set<Entry> unsettled = new LinkedHashSet<>();

  /** One packet. The payload is null if the test handed in a frame, whose content is unknown. */
  private static final class Entry {
    final PacketTrace trace;
    final int destination;
    final byte @Nullable [] payload;
    int framesInFlight;

    Entry(PacketTrace trace, int destination, byte @Nullable [] payload) {
      this.trace = trace;
      this.destination = destination;
      this.payload = payload;
    }
  }

  /** How many packets have gone into and come out of one node's router. */
  private static final class Balance {
    int handedIn;
    int transmitted;
    int delivered;
    int dropped;
  }

  PacketAccounting(boolean makesCopies) {
    this.makesCopies = makesCopies;
  }

  /** Labels a payload that an application sends. */
  Packet newPacket(int source, int destination, byte[] payload, long nowNs) {
    return new Packet(
        payload.clone(),
        new Trace(add(source, destination, payload.clone()), nowNs, payload.length, 0, 0));
  }

  /** Labels a data frame that the test has made itself. */
  Packet newFrame(int receiver, byte[] frame, long nowNs) {
    return new Packet(frame.clone(), new Trace(add(receiver, receiver, null), nowNs, 0, 0, 0));
  }

  private int add(int firstNode, int destination, byte @Nullable [] payload) {
    packets.add(new Entry(new PacketTrace(firstNode, makesCopies), destination, payload));
    if (makesCopies) {
      unsettled.add(packets.getLast());
    }
    return packets.size() - 1;
  }

  PacketTrace traceOf(Packet packet) {
    return entryOf(packet).trace;
  }

  boolean isInFlight(Packet packet) {
    return entryOf(packet).framesInFlight > 0;
  }

  void onHandedToRouter(int node) {
    balanceOf(node).handedIn++;
  }

  void onTransmitted(int node, int nextHop, Packet frame) {
    balanceOf(node).transmitted++;
    traceOf(frame).onTransmitted(nextHop);
  }

  void onFlightStarted(Packet frame) {
    entryOf(frame).framesInFlight++;
  }

  void onFlightEnded(Packet frame) {
    entryOf(frame).framesInFlight--;
  }

  void onDelivered(int node, Packet payload) {
    Entry entry = entryOf(payload);
    if (entry.payload != null && entry.destination != node) {
      throw new AssertionError(
          "node " + node + " delivered a packet that is for node " + entry.destination);
    }
    if (entry.payload != null && !Arrays.equals(entry.payload, payload.bytes())) {
      throw new AssertionError(
          "node %s delivered the payload %s, but %s was sent"
              .formatted(
                  node,
                  HexFormat.of().formatHex(payload.bytes()),
                  HexFormat.of().formatHex(entry.payload)));
    }
    balanceOf(node).delivered++;
    unsettled.remove(entry);
    if (!(makesCopies && entry.trace.isDelivered())) {
      entry.trace.onDelivered(node, payload.bytes());
      deliveries.add(node);
    }
  }

  void onDroppedByRouter(int node, Packet packet, DropReason reason) {
    balanceOf(node).dropped++;
    onLost(packet, reason);
  }

  /** Records a loss for which no router is responsible. */
  void onLost(Packet packet, DropReason reason) {
    if (!makesCopies) {
      traceOf(packet).onDropped(reason);
      drops.add(reason);
    }
  }

  /** Records that a router has stopped, and with it the packets that it held. */
  void onRouterStopped(int node, int buffered) {
    balanceOf(node).dropped += buffered;
    drops.addAll(Collections.nCopies(makesCopies ? 0 : buffered, DropReason.NODE_DOWN));
  }

  /** Drops each copied packet of which no copy is on the air or among the buffered packets. */
  void dropPacketsWithoutCopies(Stream<Packet> buffered) {
    if (unsettled.isEmpty()) {
      return;
    }
    Set<Entry> held = buffered.map(this::entryOf).collect(Collectors.toSet());
    for (Entry entry : List.copyOf(unsettled)) {
      if (entry.framesInFlight == 0 && !held.contains(entry)) {
        unsettled.remove(entry);
        entry.trace.onDropped(DropReason.NO_ROUTE);
        drops.add(DropReason.NO_ROUTE);
      }
    }
  }

  void assertBalanced(int node, int buffered) {
    Balance balance = balanceOf(node);
    int accounted = balance.transmitted + balance.delivered + balance.dropped + buffered;
    if (makesCopies ? accounted < balance.handedIn : accounted != balance.handedIn) {
      throw new AssertionError(
          "the packets of node %s do not add up: its router was handed %s, but has transmitted %s, delivered %s, dropped %s and buffered %s"
              .formatted(
                  node,
                  balance.handedIn,
                  balance.transmitted,
                  balance.delivered,
                  balance.dropped,
                  buffered));
    }
  }

  private Balance balanceOf(int node) {
    return balances.computeIfAbsent(node, _ -> new Balance());
  }

  /**
   * A test that calls a router directly passes it packets without a number. Nothing follows them.
   */
  private Entry entryOf(Packet packet) {
    int number = packet.trace().flow();
    return number >= 0 && number < packets.size()
        ? packets.get(number)
        : new Entry(new PacketTrace(0, false), 0, null);
  }
}
