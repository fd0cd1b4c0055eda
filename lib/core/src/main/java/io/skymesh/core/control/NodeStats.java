package io.skymesh.core.control;

import io.skymesh.core.DropReason;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one node has counted so far.
 *
 * @param totalHops with {@code totalDelayNs}, of the packets delivered here
 * @param position null while it is absent
 * @param buffered packets that it holds
 * @param links terminals that are locked
 * @param finished whether it has done all that was due before the end of the run
 * @param detail null where only the sums are wanted
 */
public record NodeStats(
    long sent,
    long delivered,
    long totalHops,
    double totalDelayNs,
    long buffered,
    Map<DropReason, Long> dropped,
    int links,
    @Nullable GeoPoint position,
    Lateness lateness,
    SocketStats socket,
    boolean finished,
    @Nullable Detail detail) {
  /** The last tally of a daemon that was ended on purpose, and so has left nothing undone. */
  public NodeStats retired() {
    return new NodeStats(
        sent,
        delivered,
        totalHops,
        totalDelayNs,
        buffered,
        dropped,
        0,
        null,
        lateness,
        socket,
        true,
        detail);
  }

  /**
   * How long after they were due frames reached the node.
   *
   * @param addedDelayNs the host's share of the delay of all packets delivered here
   */
  public record Lateness(
      long frames, long lateFrames, long totalNs, long maxNs, double addedDelayNs) {
    /** A frame counts as late beyond this: two ticks of an ordinary kernel's scheduler. */
    public static final long LATE_NS = 10 * Nanos.MILLISECOND;
  }

  /**
   * Counts by flow and by time, and distributions as a value, its count, the next value...
   *
   * @param delays like {@code lateness}, in nanoseconds
   * @param timeline as {@link Timeline} lays it out; empty if the node had no traffic
   */
  public record Detail(
      List<FlowCounts> flows,
      long[] delays,
      long[] lateness,
      long[] hops,
      long[] timeline,
      AppStats apps,
      Map<String, Long> counters,
      List<GatewayStats> gateways) {}

  /** A flow as one of its two ends saw it. */
  public record FlowCounts(
      int flow, long sent, long delivered, long totalHops, int maxHops, double totalDelayNs) {}
}
