package io.skymesh.core.time;

import java.util.Arrays;

/**
 * A growing array of times whose minimum is known in constant time. An index that was never set
 * holds {@link Nanos#NEVER}.
 */
public final class MinTree {
  /** This is a tournament tree: index 1 is the root, and the second half holds the leaves. */
  private long[] nodes = {Nanos.NEVER, Nanos.NEVER};

  public void set(int index, long timeNs) {
    while (index >= nodes.length / 2) {
      grow();
    }
    int node = nodes.length / 2 + index;
    long minNs = timeNs;
    while (node >= 1 && nodes[node] != minNs) {
      nodes[node] = minNs;
      minNs = Math.min(minNs, nodes[node ^ 1]);
      node /= 2;
    }
  }

  public long min() {
    return nodes[1];
  }

  /** The lowest index that has {@link #min}. */
  public int indexOfMin() {
    int node = 1;
    while (node < nodes.length / 2) {
      node = nodes[2 * node] == nodes[1] ? 2 * node : 2 * node + 1;
    }
    return node - nodes.length / 2;
  }

  private void grow() {
    long[] old = nodes;
    nodes = new long[2 * old.length];
    Arrays.fill(nodes, Nanos.NEVER);
    System.arraycopy(old, old.length / 2, nodes, old.length, old.length / 2);
    for (int node = old.length - 1; node >= 1; node--) {
      nodes[node] = Math.min(nodes[2 * node], nodes[2 * node + 1]);
    }
  }
}
