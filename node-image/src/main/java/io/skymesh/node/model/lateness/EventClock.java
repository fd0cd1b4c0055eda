package io.skymesh.node.model.lateness;

/**
 * The times of the event that a node is handling. In {@code sim} all three are the same. On a late
 * host they differ: a frame that is due at 10 ms may arrive at 15 ms, after a timer of 12 ms has
 * run. Its event time is then 10 ms, the node's time is 12 ms, and the observed time is 15 ms.
 */
final class EventClock {
  private long eventTimeNs;
  private long nowNs;
  private long observedNs;

  EventClock(long fromNs) {
    nowNs = fromNs;
  }

  void startEvent(long dueNs, long seenNs) {
    eventTimeNs = dueNs;
    nowNs = Math.max(nowNs, dueNs);
    observedNs = Math.max(seenNs, dueNs);
  }

  /** When the current event is due according to the model. */
  long eventTimeNs() {
    return eventTimeNs;
  }

  /** The latest event time so far. */
  long nowNs() {
    return nowNs;
  }

  /** When the current event really happened, which is what an application would measure. */
  long observedNs() {
    return observedNs;
  }
}
