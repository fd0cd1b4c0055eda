package io.skymesh.testkit;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.protocols.routing.Packet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows every packet of a {@link TestNetwork}, and checks what the routers do with it. A packet's
 * number travels in its {@link Trace}, which routers pass on unread.
 */
final class PacketLedger {
  final List<Integer> deliveries = new ArrayList<>();
  final List<DropReason> drops = new ArrayList<>();

  private final List<Entry> packets = new ArrayList<>();
  private final Map<Integer, Balance> balances = new TreeMap<>();

  /** One packet. The payload is null if the test handed in a frame, whose content is unknown. */
  private static final class Entry {
    final PacketTrace trace;
    final int destination;
    final byte @Nullable [] payload;
    int framesInFlight;

    Entry(int firstNode, int destination, byte @Nullable [] payload) {
      trace = new PacketTrace(firstNode);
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

  /** Labels a payload that an application sends. */
  Packet newPacket(int source, int destination, byte[] payload, long nowNs) {
    packets.add(new Entry(source, destination, payload.clone()));
    return new Packet(payload.clone(), new Trace(packets.size() - 1, nowNs, payload.length, 0, 0));
  }

  /** Labels a data frame that the test has made itself. */
  Packet newFrame(int receiver, byte[] frame, long nowNs) {
    packets.add(new Entry(receiver, receiver, null));
    return new Packet(frame.clone(), new Trace(packets.size() - 1, nowNs, 0, 0, 0));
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
    entry.trace.onDelivered(payload.bytes());
    deliveries.add(node);
  }

  void onDroppedByRouter(int node, Packet packet, DropReason reason) {
    balanceOf(node).dropped++;
    onLost(packet, reason);
  }

  /** Records that a router has discarded a copy, which drops no packet. */
  void onDuplicate(int node) {
    balanceOf(node).dropped++;
  }

  /** Records a loss for which no router is responsible. */
  void onLost(Packet packet, DropReason reason) {
    traceOf(packet).onDropped(reason);
    drops.add(reason);
  }

  /** Records that a router has stopped, and with it the packets that it held. */
  void onRouterStopped(int node, int buffered) {
    balanceOf(node).dropped += buffered;
    drops.addAll(Collections.nCopies(buffered, DropReason.NODE_DOWN));
  }

  /** A router that may copy packets can put out more than it was handed, but never fewer. */
  void assertBalanced(int node, int buffered, boolean mayCopy) {
    Balance balance = balanceOf(node);
    int accountedFor = balance.transmitted + balance.delivered + balance.dropped + buffered;
    if (mayCopy ? accountedFor < balance.handedIn : accountedFor != balance.handedIn) {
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
    return number >= 0 && number < packets.size() ? packets.get(number) : new Entry(0, 0, null);
  }
}
