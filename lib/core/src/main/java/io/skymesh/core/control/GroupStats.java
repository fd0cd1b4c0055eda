package io.skymesh.core.control;

import io.skymesh.core.air.Ipv6;
import java.util.Collections;
import java.util.List;

/**
 * What one node has counted of one broadcast or multicast group.
 *
 * @param group {@link #OTHERS} for all groups beyond a node's limit
 * @param periods by when the packets were sent: before the first of {@link RunConfig#snapshotsNs},
 *     before the next, and so on until the end
 */
public record GroupStats(int node, Ipv6.Address group, List<Counts> periods) {
  public static final Ipv6.Address OTHERS = new Ipv6.Address(0, 0);

  /** The index in {@link #periods} for a time of sending. */
  public static int periodOf(List<Long> snapshotsNs, long timeNs) {
    int found = Collections.binarySearch(snapshotsNs, timeNs);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /**
   * Sums over packets. Bytes are those of whole IP packets.
   *
   * @param timed how many of the received packets the sums of hops and delay cover
   */
  public record Counts(
      long sent,
      long sentBytes,
      long received,
      long receivedBytes,
      long timed,
      long hops,
      long delayNs) {
    public static final Counts NONE = new Counts(0, 0, 0, 0, 0, 0, 0);

    public Counts plus(Counts other) {
      return new Counts(
          sent + other.sent,
          sentBytes + other.sentBytes,
          received + other.received,
          receivedBytes + other.receivedBytes,
          timed + other.timed,
          hops + other.hops,
          delayNs + other.delayNs);
    }
  }
}
