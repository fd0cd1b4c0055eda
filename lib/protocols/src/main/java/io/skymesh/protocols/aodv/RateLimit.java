package io.skymesh.protocols.aodv;

import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.Deque;

/** Limits one kind of message to ten in any second (RREQ_RATELIMIT and RERR_RATELIMIT). */
final class RateLimit {
  private static final int PER_SECOND = 10;

  private final Deque<Long> sentNs = new ArrayDeque<>();

  /**
   * Counts a message and returns 0 if it may be sent now. Otherwise returns the nanoseconds to
   * wait.
   */
  long acquire(long nowNs) {
    if (sentNs.size() == PER_SECOND) {
      long waitNs = sentNs.getFirst() + Nanos.SECOND - nowNs;
      if (waitNs > 0) {
        return waitNs;
      }
      sentNs.removeFirst();
    }
    sentNs.addLast(nowNs);
    return 0;
  }
}
