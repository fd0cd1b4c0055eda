package io.skymesh.protocols.aero;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.Timers;
import java.util.function.IntSupplier;

/** Puts this node's word in every header, and sends beacons when there has been no other. */
final class Voice {
  private static final byte[] BEACON = {1};
  private static final int BEACONS_PER_CONTACT = 10;
  private static final long MIN_INTERVAL_NS = 100 * Nanos.MILLISECOND;

  /** The newest update that this node has whole. */
  long updateNs;

  private final RouterContext node;
  private final AeroOptions options;
  private final Picture picture;
  private final Outbox outbox;
  private final IntSupplier congestion;
  private long intervalNs;
  private long spokeNs = Long.MIN_VALUE / 2;
  private int toldCongestion;

  Voice(
      RouterContext node,
      AeroOptions options,
      Picture picture,
      Outbox outbox,
      IntSupplier congestion) {
    this.options = options;
    this.node = node;
    this.picture = picture;
    this.outbox = outbox;
    this.congestion = congestion;
    intervalNs = options.maxBeaconIntervalNs();
  }

  void start() {
    node.schedule(Timers.jitterNs(node, Math.min(intervalNs, 5 * MIN_INTERVAL_NS)), this::tick);
  }

  /** Makes a frame that is about to be sent. One that all neighbours hear does for a beacon. */
  byte[] frame(Envelope envelope, int nextHop, byte[] payload, boolean onAir) {
    if (nextHop == RouterContext.BROADCAST || (onAir && node.overhears())) {
      spokeNs = node.nowNs();
      toldCongestion = congestion.getAsInt();
    }
    return new NpFrame(
            envelope,
            nextHop,
            new Presence(
                congestion.getAsInt(),
                intervalNs * 5 / 2,
                updateNs,
                !options.stealth() ? picture.own() : null),
            payload)
        .bytes();
  }

  /** Queues a message of AeroRP's. */
  void say(int to, byte[] message, String counter) {
    queue(Envelope.control(node.address(), to, message), to, message, counter);
  }

  /** Queues a frame that is in no count of packets. */
  void queue(Envelope envelope, int to, byte[] payload, String counter) {
    outbox.add(
        envelope.priority(),
        payload.length,
        () -> {
          byte[] frame = frame(envelope, to, payload, true);
          node.count(counter);
          node.transmitControl(to, frame);
          return frame.length;
        });
  }

  /**
   * It looks four times in an interval, so that it follows new contacts and tells of a change in
   * congestion.
   */
  private void tick() {
    intervalNs =
        Math.clamp(
            Math.round(shortestContactS() * Nanos.SECOND / BEACONS_PER_CONTACT),
            MIN_INTERVAL_NS,
            options.maxBeaconIntervalNs());
    long stepNs = Math.min(intervalNs / 4, Nanos.SECOND / 4);
    if (options.beacons()
        && (node.nowNs() - spokeNs > intervalNs - stepNs
            || congestion.getAsInt() != toldCongestion)) {
      say(RouterContext.BROADCAST, BEACON, "beacon");
    }
    node.schedule(stepNs - Timers.jitterNs(node, stepNs / 4), this::tick);
  }

  /**
   * The time to cross a whole range. A node that is not known may come head-on at this one's speed.
   */
  private double shortestContactS() {
    Motion own = picture.own();
    if (own == null) {
      return Double.POSITIVE_INFINITY;
    }
    double fastestMps = 2 * own.velocity().length();
    for (Picture.Contact contact : picture.contacts(own.at(node.nowNs()))) {
      Motion motion = contact.motion();
      fastestMps =
          motion == null
              ? fastestMps
              : Math.max(fastestMps, motion.velocity().distanceTo(own.velocity()));
    }
    return 2 * node.reach().rangeM() / fastestMps;
  }
}
