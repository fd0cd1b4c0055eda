package io.skymesh.protocols.pointing;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Ranks peers for terminals that take time to lock. Both ends of a link rank it from the same
 * predictions, so they mostly agree without exchanging messages.
 */
final class PeerRanking {
  private PeerRanking() {}

  /**
   * The peers for the coming epoch, of which the first have the best claim to a terminal.
   *
   * @param held those that the terminals point at
   * @param now the topology in that epoch
   * @param later the topology at the end of the prediction
   */
  static List<Integer> rank(List<Integer> held, CommunityLinks now, CommunityLinks later) {
    List<Integer> nowPeers = now.peers();
    List<Integer> laterPeers = later.peers();
    Set<Integer> ranked = new LinkedHashSet<>();
    nowPeers.stream().filter(laterPeers::contains).forEach(ranked::add);
    held.stream()
        .filter(
            peer -> (nowPeers.contains(peer) || laterPeers.contains(peer)) && now.member(peer) >= 0)
        .forEach(ranked::add);
    held.stream().filter(now::hasRoomFor).forEach(ranked::add);
    ranked.addAll(nowPeers);
    laterPeers.stream().filter(now::hasRoomFor).forEach(ranked::add);
    return new ArrayList<>(ranked);
  }
}
