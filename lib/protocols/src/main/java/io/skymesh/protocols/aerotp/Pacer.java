package io.skymesh.protocols.aerotp;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntSupplier;

/**
 * Sends a gateway's segments at a rate, its connections in turn. It stops under the network layer's
 * back pressure, and slows when round trips show a queue. Loss does not slow it.
 */
final class Pacer {
  /** What the layers below may add to a segment. */
  private static final int OVERHEAD_BYTES = 128;

  private static final long PAUSE_NS = 10 * Nanos.MILLISECOND;
  private static final long MEMORY_NS = 5 * Nanos.SECOND;
  private static final int SLOWEST_SHARE = 64;

  private final TransportHost host;
  private final Gateway gateway;
  private final Deque<IntSupplier> turns = new ArrayDeque<>();
  private double rateBps;
  private boolean busy;
  private long roundEndNs;
  private long roundLeastNs = Nanos.NEVER;
  private long memoryEndNs;
  private long leastNs = Nanos.NEVER;
  private long earlierLeastNs = Nanos.NEVER;

  Pacer(TransportHost host, Gateway gateway) {
    this.host = host;
    this.gateway = gateway;
    rateBps = gateway.rateBps();
  }

  /** The time that so many full segments take at the gateway's full rate. */
  long segmentsNs(int count) {
    return Math.round(count * (host.segmentBytes() + OVERHEAD_BYTES) * 8e9 / gateway.rateBps());
  }

  /** Has a task send one segment when its turn comes. It gives the length, or 0 if it sent none. */
  void await(IntSupplier turn) {
    turns.addLast(turn);
    if (!busy) {
      busy = true;
      host.schedule(0, this::serve);
    }
  }

  void onRoundTrip(long tripNs) {
    long nowNs = host.nowNs();
    if (nowNs >= memoryEndNs) {
      memoryEndNs = nowNs + MEMORY_NS;
      earlierLeastNs = leastNs;
      leastNs = tripNs;
    }
    leastNs = Math.min(leastNs, tripNs);
    roundLeastNs = Math.min(roundLeastNs, tripNs);
    if (nowNs >= roundEndNs) {
      boolean queuing =
          roundLeastNs > Math.min(leastNs, earlierLeastNs) * 3 / 2 + PAUSE_NS + segmentsNs(10);
      rateBps =
          Math.clamp(
              rateBps * (queuing ? 0.75 : 1.1),
              gateway.rateBps() / SLOWEST_SHARE,
              gateway.rateBps());
      roundEndNs = nowNs + Math.clamp(roundLeastNs, PAUSE_NS, Nanos.SECOND);
      roundLeastNs = Nanos.NEVER;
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
