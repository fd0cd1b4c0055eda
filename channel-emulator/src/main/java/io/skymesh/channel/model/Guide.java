package io.skymesh.channel.model;

import io.skymesh.core.air.AirMessage;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** Gives {@code shortest-path} its next hops, from all the locked links of a directional radio. */
final class Guide {
  /** Bounds the memory of the trees, at 2 bytes for each. */
  private static final int MOST_ENTRIES = 32 << 20;

  private final int[][] peers;
  private final IntFunction<int[]> lockedPeers;
  private final Map<Integer, char[]> trees = new HashMap<>();
  private boolean current;

  Guide(int nodes, IntFunction<int[]> lockedPeers) {
    this.peers = new int[nodes][];
    this.lockedPeers = lockedPeers;
  }

  void onLinksChanged() {
    current = false;
  }

  /** The first hop of a path of the fewest; {@link AirMessage#NOBODY} if there is no path. */
  int nextHop(int from, int to) {
    if (!current || (long) trees.size() * peers.length > MOST_ENTRIES) {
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
