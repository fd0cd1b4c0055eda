package io.skymesh.controller.live.inspection;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.time.Nanos;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Measures delivery second by second, from the times at which packets were sent and ended.
 *
 * <p>A packet is due in the second after the one in which it was sent. It counts as ended in that
 * second, or in the one in which it really ends if that is later. The delivery of a second is the
 * packets delivered, over the packets due or the packets ended, whichever are more. So packets that
 * pile up in queues, or that the host loses, lower it although nobody drops them.
 */
final class RecentDelivery implements EventListener {
  private final Map<Long, Counts> seconds = new HashMap<>();

  private static final class Counts {
    long due;
    long ended;
    long delivered;
  }

  @Override
  public void onSent(Trace packet) {
    counts(packet.sentNs() / Nanos.SECOND + 1).due++;
  }

  @Override
  public void onEnded(Trace packet, int node, long timeNs, @Nullable DropReason reason) {
    Counts counts = counts(Math.max(packet.sentNs() / Nanos.SECOND + 1, timeNs / Nanos.SECOND));
    counts.ended++;
    counts.delivered += reason == null ? 1 : 0;
  }

  /** The delivery of one second, or null if no packet was due or ended in it. */
  @Nullable Double of(long second) {
    Counts counts = seconds.get(second);
    return counts == null ? null : (double) counts.delivered / Math.max(counts.due, counts.ended);
  }

  void forgetBefore(long second) {
    seconds.keySet().removeIf(old -> old < second);
  }

  private Counts counts(long second) {
    return seconds.computeIfAbsent(second, _ -> new Counts());
  }
}
