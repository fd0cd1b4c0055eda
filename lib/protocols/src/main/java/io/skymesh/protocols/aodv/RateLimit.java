package io.skymesh.protocols.aodv;

import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.Deque;

/** Allows ten messages in any second. */
final class RateLimit {
  private static final int PER_SECOND = 10;

  private final Deque<Long> sentNs = new ArrayDeque<>();

  /** Takes a turn and gives 0, or gives how long it is until there is one. */
  long take(long nowNs) {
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
