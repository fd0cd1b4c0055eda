package io.skymesh.core.control;

import io.skymesh.core.time.Nanos;
import java.util.List;

/**
 * What a node has counted of its applications, beside their packets.
 *
 * @param stray packets that were for no node, not IPv4, or refused for their size
 * @param unread packets that the host lost before the daemon could take them
 * @param sentInPause whether they sent traffic while the run was paused
 */
public record AppStats(long stray, long unread, boolean sentInPause, List<Goodput> goodput) {

  private static final long MAX_INTERVALS = 3_600;

  /**
   * The payload that one service's connections have brought from one node to another.
   *
   * @param port the server's; 0 for all services beyond a node's limit
   * @param bytes by {@link #intervalNs}, up to the last interval that had any
   */
  public record Goodput(int from, int to, String protocol, int port, long[] bytes) {}

  /** A second, or as many as keep a long run's series short. */
  public static long intervalNs(long durationNs) {
    return Math.ceilDiv(durationNs, MAX_INTERVALS * Nanos.SECOND) * Nanos.SECOND;
  }
}
