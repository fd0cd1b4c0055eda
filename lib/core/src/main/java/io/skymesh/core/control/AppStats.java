package io.skymesh.core.control;

import io.skymesh.core.time.Nanos;
import java.util.List;

/**
 * What a node has measured of its real applications.
 *
 * @param sentInPause whether the applications sent traffic while the run was paused
 */
public record AppStats(boolean sentInPause, List<Goodput> goodput, List<DeadService> deadServices) {

  private static final int MAX_INTERVALS = 3_600;

  /**
   * The payload that one service's connections have brought from one node to another.
   *
   * @param port the server's port; 0 for all services beyond a node's limit
   * @param bytes the bytes in each interval of the {@link #timeline}, up to the last interval that
   *     had any
   */
  public record Goodput(int from, int to, String protocol, int port, long[] bytes) {}

  /** A TCP port that has answered none of the attempts to connect between two times, or since. */
  public record DeadService(int from, int to, int port, long fromNs, long untilNs) {}

  /** The intervals of a goodput series: one second, or more in a long run. */
  public static Timeline timeline(RunConfig config) {
    long durationNs = config.durationNs();
    return config.untilStopped()
        ? Timeline.growing(Nanos.SECOND, MAX_INTERVALS / 3, durationNs)
        : Timeline.even(
            Math.ceilDiv(durationNs, MAX_INTERVALS * Nanos.SECOND) * Nanos.SECOND, durationNs);
  }
}
