package io.skymesh.core.time;

import java.util.Arrays;

/**
 * A growing array of times that always knows its earliest. Unset places are {@link Nanos#NEVER}.
 */
public final class MinTree {
  /** A tournament: place 1 is the root, and the second half has the leaves. */
  private long[] nodes = {Nanos.NEVER, Nanos.NEVER};

  public void set(int index, long timeNs) {
    while (index >= nodes.length / 2) {
      grow();
    }
    int place = nodes.length / 2 + index;
    long leastNs = timeNs;
    while (place >= 1 && nodes[place] != leastNs) {
      nodes[place] = leastNs;
      leastNs = Math.min(leastNs, nodes[place ^ 1]);
      place /= 2;
    }
  }

  public long min() {
    return nodes[1];
  }

  /** The lowest index that has {@link #min}. */
  public int indexOfMin() {
    int place = 1;
    while (place < nodes.length / 2) {
      place = nodes[2 * place] == nodes[1] ? 2 * place : 2 * place + 1;
    }
    return place - nodes.length / 2;
  }

  private void grow() {
    long[] old = nodes;
    nodes = new long[2 * old.length];
    Arrays.fill(nodes, Nanos.NEVER);
    System.arraycopy(old, old.length / 2, nodes, old.length, old.length / 2);
    for (int place = old.length - 1; place >= 1; place--) {
      nodes[place] = Math.min(nodes[2 * place], nodes[2 * place + 1]);
    }
  }
}
