package io.skymesh.core.control;

import io.skymesh.core.DropReason;
import java.util.List;
import java.util.Map;

/**
 * What a shard knows about one node's radios.
 *
 * @param neighbours the addresses that its data can reach now
 * @param dropped the packets that it transmitted or queued, and the channel lost
 * @param forwarded the packets that it received and put on the air again
 */
public record RadioState(
    List<Integer> neighbours,
    List<Explanation.Aim> terminals,
    List<Backlog> queues,
    Map<DropReason, Long> dropped,
    long forwarded) {
  /**
   * The frames that wait at one transmitter.
   *
   * @param terminal from 1; 0 on an omni radio
   */
  public record Backlog(String radio, int terminal, int frames, int room) {}
}
