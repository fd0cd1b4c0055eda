package io.skymesh.protocols.table;

import io.skymesh.protocols.routing.RouterContext;
import java.util.LinkedHashMap;
import java.util.SequencedMap;

/** A set that forgets each key a fixed time after it was added, as duplicate detection needs. */
public final class ExpiringSet {
  private final RouterContext node;
  private final long holdNs;
  private final SequencedMap<Long, Long> untilNs = new LinkedHashMap<>();

  public ExpiringSet(RouterContext node, long holdNs) {
    this.node = node;
    this.holdNs = holdNs;
  }

  /** The key of a message, made of its originator's address and its sequence number. */
  public static long key(int origin, int number) {
    return (long) number << 16 | origin;
  }

  public boolean contains(long key) {
    while (!untilNs.isEmpty() && untilNs.firstEntry().getValue() <= node.nowNs()) {
      untilNs.pollFirstEntry();
    }
    return untilNs.containsKey(key);
  }

  /** Adds a key. If the key is already in the set, this returns false and keeps its expiry time. */
  public boolean add(long key) {
    return !contains(key) && untilNs.put(key, node.nowNs() + holdNs) == null;
  }
}
