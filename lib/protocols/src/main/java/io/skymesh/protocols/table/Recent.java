package io.skymesh.protocols.table;

import io.skymesh.protocols.routing.RouterContext;
import java.util.LinkedHashMap;
import java.util.SequencedMap;

/** Remembers keys for a fixed time. */
public final class Recent {
  private final RouterContext node;
  private final long holdNs;
  private final SequencedMap<Long, Long> untilNs = new LinkedHashMap<>();

  public Recent(RouterContext node, long holdNs) {
    this.node = node;
    this.holdNs = holdNs;
  }

  /** The key of a node's numbered message. */
  public static long key(int origin, int number) {
    return (long) number << 16 | origin;
  }

  public boolean contains(long key) {
    while (!untilNs.isEmpty() && untilNs.firstEntry().getValue() <= node.nowNs()) {
      untilNs.pollFirstEntry();
    }
    return untilNs.containsKey(key);
  }

  /** False if it is remembered already, and then its time stays as it was. */
  public boolean add(long key) {
    return !contains(key) && untilNs.put(key, node.nowNs() + holdNs) == null;
  }
}
