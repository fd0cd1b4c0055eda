package io.skymesh.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The packets of one broadcast or multicast address. Counts cover the whole run, and ratios and
 * means leave out the warm-up. Bytes are those of whole IP packets.
 *
 * @param address {@code other} for the groups beyond a node's limit
 * @param expected the sum over the receivers, like {@code received}
 * @param receivers the nodes that belonged to the group at any time
 */
public record GroupResult(
    String address,
    long sent,
    long sentBytes,
    long expected,
    long received,
    @Nullable Double deliveryRatio,
    List<Sender> senders,
    List<Receiver> receivers) {

  /** A node that sent to the group. */
  public record Sender(String node, long sent) {}

  /**
   * A member of the group.
   *
   * @param expected the packets that other nodes sent, less those that reached this one while it
   *     was no member
   */
  public record Receiver(
      String node,
      long expected,
      long received,
      long receivedBytes,
      @Nullable Double deliveryRatio,
      @Nullable Double meanHops,
      @Nullable Double meanDelayMs) {}
}
