package io.skymesh.channel.model.directional;

import io.skymesh.core.air.AirMessage;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The graph of the locked links of a directional radio. It says which nodes are connected, and
 * gives next hops to routers that let the channel choose them.
 */
final class LockedLinkGraph {
  /** Limits the memory of the shortest-path trees. An entry takes 2 bytes. */
  private static final int MAX_ENTRIES = 32 << 20;

  private final int[][] peers;
  private final IntFunction<int[]> lockedPeers;
  private final Map<Integer, char[]> trees = new HashMap<>();
  private boolean treesValid;

  /** A union-find forest of the connected components. It is empty until it is needed. */
  private int[] components = {};

  LockedLinkGraph(int nodes, IntFunction<int[]> lockedPeers) {
    this.peers = new int[nodes][];
    this.lockedPeers = lockedPeers;
  }

  void onLinksChanged() {
    treesValid = false;
    components = new int[0];
  }

  boolean areDisconnected(int a, int b) {
    if (components.length == 0) {
      components = IntStream.range(0, peers.length).toArray();
      for (int node = 0; node < components.length; node++) {
        for (int peer : lockedPeers.apply(node)) {
          int component = componentOf(node);
          components[componentOf(peer)] = component;
        }
      }
    }
    return componentOf(a) != componentOf(b);
  }

  private int componentOf(int node) {
    int at = node;
    while (components[at] != at) {
      components[at] = components[components[at]];
      at = components[at];
    }
    return at;
  }

  /**
   * The first hop of a path with the fewest hops, or {@link AirMessage#NOBODY} if there is no path.
   */
  int nextHop(int from, int to) {
    if (!treesValid || (long) trees.size() * peers.length > MAX_ENTRIES) {
      Arrays.setAll(peers, lockedPeers);
      trees.clear();
      treesValid = true;
    }
    return trees.computeIfAbsent(to, this::tree)[from];
  }

  private char[] tree(int root) {
    char[] towards = new char[peers.length];
    Arrays.fill(towards, (char) AirMessage.NOBODY);
    towards[root] = (char) root;
    int[] queue = new int[peers.length];
    queue[0] = root;
    for (int head = 0, queued = 1; head < queued; head++) {
      for (int peer : peers[queue[head]]) {
        if (towards[peer] == AirMessage.NOBODY) {
          towards[peer] = (char) queue[head];
          queue[queued++] = peer;
        }
      }
    }
    return towards;
  }
}
