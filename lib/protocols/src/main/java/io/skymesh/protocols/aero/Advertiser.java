package io.skymesh.protocols.aero;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.Timers;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/**
 * Advertises this node to its neighbours. It puts the node's state in every header, and sends a
 * beacon when the node has sent nothing else for a while.
 */
final class Advertiser {
  private static final byte[] BEACON = {1};
  private static final int BEACONS_PER_CONTACT = 10;
  private static final long MIN_INTERVAL_NS = 100 * Nanos.MILLISECOND;

  /** The time of the newest update that this node has in full. */
  long updateNs;

  private final RouterContext node;
  private final AeroOptions options;
  private final NeighbourTable neighbours;
  private final SendQueue sendQueue;
  private final IntSupplier congestion;
  private long intervalNs;
  private long lastHeardByAllNs = Long.MIN_VALUE / 2;
  private int advertisedCongestion;

  Advertiser(
      RouterContext node,
      AeroOptions options,
      NeighbourTable neighbours,
      SendQueue sendQueue,
      IntSupplier congestion) {
    this.options = options;
    this.node = node;
    this.neighbours = neighbours;
    this.sendQueue = sendQueue;
    this.congestion = congestion;
    intervalNs = options.maxBeaconIntervalNs();
  }

  void start() {
    node.schedule(Timers.jitterNs(node, Math.min(intervalNs, 5 * MIN_INTERVAL_NS)), this::tick);
  }

  /** Makes a frame that is about to be sent. A frame that all neighbours hear replaces a beacon. */
  byte[] frame(NpHeader header, int nextHop, byte[] payload, boolean onAir) {
    if (nextHop == RouterContext.BROADCAST || (onAir && node.overhears())) {
      lastHeardByAllNs = node.nowNs();
      advertisedCongestion = congestion.getAsInt();
    }
    return new NpFrame(
            header,
            nextHop,
            new SenderState(
                congestion.getAsInt(),
                intervalNs * 5 / 2,
                updateNs,
                !options.stealth() ? neighbours.own() : null),
            payload)
        .bytes();
  }

  /** Queues a control message of AeroRP. */
  void sendControl(int to, byte[] message, String counter) {
    queue(
        NpHeader.control(node.address(), to, message),
        to,
        message,
        counter,
        frame -> node.transmitControl(to, frame));
  }

  void queueForGroup(NpHeader header, Packet packet) {
    queue(
        header,
        RouterContext.BROADCAST,
        packet.bytes(),
        "group_frames",
        frame -> node.transmitToGroup(packet.withBytes(frame)));
  }

  /** Queues a frame, and counts its transmission under a counter. */
  private void queue(
      NpHeader header, int to, byte[] payload, String counter, Consumer<byte[]> radio) {
    sendQueue.add(
        header.priority(),
        payload.length,
        () -> {
          byte[] frame = frame(header, to, payload, true);
          node.count(counter);
          radio.accept(frame);
          return frame.length;
        });
  }

  /**
   * Runs four times in each beacon interval, so that the interval follows new contacts, and
   * neighbours soon hear of a change in congestion.
   */
  private void tick() {
    intervalNs =
        Math.clamp(
            Math.round(shortestContactS() * Nanos.SECOND / BEACONS_PER_CONTACT),
            MIN_INTERVAL_NS,
            options.maxBeaconIntervalNs());
    long stepNs = Math.min(intervalNs / 4, Nanos.SECOND / 4);
    if (options.beacons()
        && (node.nowNs() - lastHeardByAllNs > intervalNs - stepNs
            || congestion.getAsInt() != advertisedCongestion)) {
      sendControl(RouterContext.BROADCAST, BEACON, "beacon");
    }
    node.schedule(stepNs - Timers.jitterNs(node, stepNs / 4), this::tick);
  }

  /**
   * The shortest time in which a neighbour can cross this node's range. An unknown node is assumed
   * to come head-on at this node's speed.
   */
  private double shortestContactS() {
    Motion own = neighbours.own();
    if (own == null) {
      return Double.POSITIVE_INFINITY;
    }
    double fastestMps = 2 * own.velocity().length();
    for (NeighbourTable.Contact contact : neighbours.contacts(own.at(node.nowNs()))) {
      Motion motion = contact.motion();
      fastestMps =
          motion == null
              ? fastestMps
              : Math.max(fastestMps, motion.velocity().distanceTo(own.velocity()));
    }
    return 2 * node.reach().rangeM() / fastestMps;
  }
}
