package io.skymesh.core.events;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.PacketId;
import org.jspecify.annotations.Nullable;

/**
 * One transmission of a packet, as one receiver saw it.
 *
 * @param hop 1 for a transmission by the packet's source
 * @param to {@link #NOBODY} for a broadcast that had nobody in reach
 * @param dueNs when the frame arrived, or would have
 * @param loss null if the frame arrived
 * @param copy counts the receivers of one broadcast, from 0
 * @param distanceM NaN if either end was absent
 */
public record HopEvent(
    PacketId packet,
    int hop,
    int radio,
    int from,
    int to,
    long sentNs,
    long dueNs,
    @Nullable DropReason loss,
    Attempt attempt,
    int copy,
    int frameBytes,
    float distanceM) {
  public static final int NOBODY = -1;

  /** A duplicate is a retry whose addressee has the frame already. */
  public enum Attempt {
    FIRST,
    RETRY,
    DUPLICATE
  }
}
