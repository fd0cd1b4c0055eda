package io.skymesh.core.time;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Estimates the controller's clock minus this host's, from request and reply times.
 *
 * <p>Each exchange bounds the offset: the controller read its clock between our sending and our
 * receiving. The estimate starts at 0 and moves only when the tightest recent bound excludes it, so
 * roles that share a clock keep an offset of exactly 0 and pick up no noise from the network.
 */
public final class ClockOffset {
  private static final int EXCHANGES_KEPT = 16;

  private final Deque<Bound> recent = new ArrayDeque<>();
  private volatile long offsetNs;

  private record Bound(long lowNs, long highNs) {}

  /** Adds one exchange. Only one thread calls this, but any thread may read {@link #offsetNs}. */
  public void add(long sentNs, long controllerNs, long receivedNs) {
    Bound newest = new Bound(controllerNs - receivedNs, controllerNs - sentNs);
    // An older bound that contradicts the newest one is out of date, because the clocks have
    // drifted.
    recent.removeIf(old -> old.highNs < newest.lowNs || old.lowNs > newest.highNs);
    if (recent.size() == EXCHANGES_KEPT) {
      recent.removeFirst();
    }
    recent.addLast(newest);
    long lowNs = Long.MIN_VALUE;
    long highNs = Long.MAX_VALUE;
    for (Bound bound : recent) {
      lowNs = Math.max(lowNs, bound.lowNs);
      highNs = Math.min(highNs, bound.highNs);
    }
    if (offsetNs < lowNs || offsetNs > highNs) {
      offsetNs = lowNs + (highNs - lowNs) / 2;
    }
  }

  public long offsetNs() {
    return offsetNs;
  }
}
