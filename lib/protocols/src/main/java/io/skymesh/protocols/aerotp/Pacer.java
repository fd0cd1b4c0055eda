package io.skymesh.protocols.aerotp;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntSupplier;

/**
 * Sends a gateway's segments at a limited rate, serving its connections in turn. It pauses under
 * the network layer's back pressure, and slows down when round-trip times show a queue. Loss does
 * not slow it down.
 */
final class Pacer {
  /** What the layers below may add to a segment. */
  private static final int OVERHEAD_BYTES = 128;

  private static final long PAUSE_NS = 10 * Nanos.MILLISECOND;
  private static final long MIN_RTT_WINDOW_NS = 5 * Nanos.SECOND;
  private static final int SLOWEST_SHARE = 64;

  private final TransportHost host;
  private final Gateway gateway;
  private final Deque<IntSupplier> turns = new ArrayDeque<>();
  private double rateBps;
  private boolean busy;
  private long roundEndNs;
  private long roundMinRttNs = Nanos.NEVER;
  private long windowEndNs;
  private long minRttNs = Nanos.NEVER;
  private long earlierMinRttNs = Nanos.NEVER;

  Pacer(TransportHost host, Gateway gateway) {
    this.host = host;
    this.gateway = gateway;
    rateBps = gateway.rateBps();
  }

  /** The time that a number of full segments take at the gateway's full rate. */
  long segmentsNs(int count) {
    return Math.round(count * (host.segmentBytes() + OVERHEAD_BYTES) * 8e9 / gateway.rateBps());
  }

  /**
   * Queues a task that sends one segment. The task returns the segment's length, or 0 if it sent
   * none.
   */
  void await(IntSupplier turn) {
    turns.addLast(turn);
    if (!busy) {
      busy = true;
      host.schedule(0, this::serve);
    }
  }

  void onRoundTrip(long rttNs) {
    long nowNs = host.nowNs();
    if (nowNs >= windowEndNs) {
      windowEndNs = nowNs + MIN_RTT_WINDOW_NS;
      earlierMinRttNs = minRttNs;
      minRttNs = rttNs;
    }
    minRttNs = Math.min(minRttNs, rttNs);
    roundMinRttNs = Math.min(roundMinRttNs, rttNs);
    if (nowNs >= roundEndNs) {
      boolean queuing =
          roundMinRttNs > Math.min(minRttNs, earlierMinRttNs) * 3 / 2 + PAUSE_NS + segmentsNs(10);
      rateBps =
          Math.clamp(
              rateBps * (queuing ? 0.75 : 1.1),
              gateway.rateBps() / SLOWEST_SHARE,
              gateway.rateBps());
      roundEndNs = nowNs + Math.clamp(roundMinRttNs, PAUSE_NS, Nanos.SECOND);
      roundMinRttNs = Nanos.NEVER;
    }
  }

  private void serve() {
    if (turns.isEmpty()) {
      busy = false;
    } else if (host.isCongested(gateway.peerOf(host.address()), gateway.dscp())) {
      host.schedule(PAUSE_NS, this::serve);
    } else {
      int bytes = turns.removeFirst().getAsInt();
      host.schedule(
          bytes == 0 ? 0 : Math.round((bytes + OVERHEAD_BYTES) * 8e9 / rateBps), this::serve);
    }
  }
}
