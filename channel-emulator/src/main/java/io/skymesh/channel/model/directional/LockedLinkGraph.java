package io.skymesh.channel.model.directional;

import io.skymesh.core.air.AirMessage;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Knows all the locked links of a directional radio: whom they join, and the next hops of {@code
 * shortest-path}.
 */
final class LockedLinkGraph {
  /** Bounds the memory of the trees, at 2 bytes for each. */
  private static final int MAX_ENTRIES = 32 << 20;

  private final int[][] peers;
  private final IntFunction<int[]> lockedPeers;
  private final Map<Integer, char[]> trees = new HashMap<>();
  private boolean current;

  /** For each node, one and the same member of its part of the network; empty until asked for. */
  private int[] parts = {};

  LockedLinkGraph(int nodes, IntFunction<int[]> lockedPeers) {
    this.peers = new int[nodes][];
    this.lockedPeers = lockedPeers;
  }

  void onLinksChanged() {
    current = false;
    parts = new int[0];
  }

  boolean apart(int a, int b) {
    if (parts.length == 0) {
      parts = IntStream.range(0, peers.length).toArray();
      for (int node = 0; node < parts.length; node++) {
        for (int peer : lockedPeers.apply(node)) {
          int part = partOf(node);
          parts[partOf(peer)] = part;
        }
      }
    }
    return partOf(a) != partOf(b);
  }

  private int partOf(int node) {
    int at = node;
    while (parts[at] != at) {
      parts[at] = parts[parts[at]];
      at = parts[at];
    }
    return at;
  }

  /** The first hop of a path of the fewest; {@link AirMessage#NOBODY} if there is no path. */
  int nextHop(int from, int to) {
    if (!current || (long) trees.size() * peers.length > MAX_ENTRIES) {
      Arrays.setAll(peers, lockedPeers);
      trees.clear();
      current = true;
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
