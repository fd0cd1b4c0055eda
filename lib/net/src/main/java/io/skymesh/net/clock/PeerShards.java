package io.skymesh.net.clock;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.socket.Endpoint;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the shards of an emulator on one clock. Each shard tells the others how far they may
 * advance. That bound is never far ahead, because a node may send the shard a frame at any moment.
 */
final class PeerShards {
  private static final long MIN_STEP_NS = 2 * Nanos.MILLISECOND;

  private final int own;
  private final @Nullable Endpoint[] endpoints;
  private final long[] limitsNs;
  private long sentLimitNs;

  PeerShards(int own, int shards, long fromNs) {
    this.own = own;
    endpoints = new Endpoint[shards];
    limitsNs = new long[shards];
    Arrays.fill(limitsNs, fromNs);
    limitsNs[own] = Nanos.NEVER;
    sentLimitNs = fromNs;
  }

  boolean exist() {
    return endpoints.length > 1;
  }

  void locate(Map<Integer, ControlMessage.Listening> shards) {
    shards.forEach(
        (shard, where) ->
            endpoints[shard] = shard == own ? null : Endpoint.of(where.host(), where.port()));
  }

  /** Records another shard's bound. Returns false if the sender is not that shard. */
  boolean onBound(int shard, AirMessage.Bound bound, Endpoint sender) {
    boolean known = shard < endpoints.length && sender.equals(endpoints[shard]);
    if (known) {
      limitsNs[shard] = bound.limitNs();
    }
    return known;
  }

  /**
   * Returns how far another shard may be ahead, which is also how far this shard may jump to catch
   * up.
   */
  long stepNs(Tolerances tolerances) {
    return exist() ? Math.max(MIN_STEP_NS, tolerances.urgentNs()) : 0;
  }

  long limitNs() {
    long limitNs = Nanos.NEVER;
    for (long each : limitsNs) {
      limitNs = Math.min(limitNs, each);
    }
    return limitNs;
  }

  /**
   * Sends this shard's limit to the others, if the limit has fallen or they will soon reach the
   * last one sent.
   *
   * @param force whether to send it in any case, because a datagram may have been lost
   * @return the time at which to call this method next
   */
  long sendBounds(
      long timeNs,
      long ownLimitNs,
      Tolerances tolerances,
      boolean force,
      ClockLeader.Sender outlet) {
    if (!exist()) {
      return Nanos.NEVER;
    }
    long stepNs = stepNs(tolerances);
    long limitNs = Math.min(ownLimitNs, timeNs + stepNs);
    if (force
        || limitNs < sentLimitNs
        || (limitNs > sentLimitNs && timeNs >= sentLimitNs - stepNs / 2)) {
      sentLimitNs = limitNs;
      for (Endpoint peer : endpoints) {
        if (peer != null) {
          outlet.send(own, new AirMessage.Bound(timeNs, limitNs, tolerances.appsUntilNs()), peer);
        }
      }
    }
    return sentLimitNs == ownLimitNs ? Nanos.NEVER : sentLimitNs - stepNs / 2;
  }
}
