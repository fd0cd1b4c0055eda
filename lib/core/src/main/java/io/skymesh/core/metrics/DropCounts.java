package io.skymesh.core.metrics;

import io.skymesh.core.DropReason;
import java.util.EnumMap;
import java.util.Map;

/** Counts dropped packets by reason. */
public final class DropCounts {
  private final long[] counts = new long[DropReason.values().length];

  public void add(DropReason reason) {
    counts[reason.ordinal()]++;
  }

  /** The count of each reason that has occurred. */
  public Map<DropReason, Long> snapshot() {
    Map<DropReason, Long> snapshot = new EnumMap<>(DropReason.class);
    for (DropReason reason : DropReason.values()) {
      if (counts[reason.ordinal()] > 0) {
        snapshot.put(reason, counts[reason.ordinal()]);
      }
    }
    return snapshot;
  }
}
