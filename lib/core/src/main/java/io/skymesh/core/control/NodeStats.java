package io.skymesh.core.control;

import io.skymesh.core.DropReason;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one node has counted so far.
 *
 * @param dropped the packets that the node has dropped, for each reason that has occurred
 * @param position null while the node is absent
 * @param finished whether the node has done all that was due before the end of the run
 * @param detail null if only the counters were asked for
 * @param copies null unless the routing protocol broadcasts data
 */
public record NodeStats(
    CounterValues counters,
    Map<DropReason, Long> dropped,
    @Nullable GeoPoint position,
    boolean finished,
    @Nullable Detail detail,
    @Nullable CopyStats copies) {

  /** A frame counts as late beyond this: two ticks of an ordinary kernel's scheduler. */
  public static final long LATE_NS = 10 * Nanos.MILLISECOND;

  /** The statistics of a node whose packets have no copies. */
  public NodeStats(
      CounterValues counters,
      Map<DropReason, Long> dropped,
      @Nullable GeoPoint position,
      boolean finished,
      @Nullable Detail detail) {
    this(counters, dropped, position, finished, detail, null);
  }

  public NodeStats withCopies(CopyStats counted) {
    return new NodeStats(counters, dropped, position, finished, detail, counted);
  }

  public long sent() {
    return counters.get(Counter.PACKETS_SENT);
  }

  public long delivered() {
    return counters.get(Counter.PACKETS_DELIVERED);
  }

  /** The packets that the node holds. */
  public long buffered() {
    return counters.get(Counter.PACKETS_IN_FLIGHT);
  }

  /**
   * What still counts after this daemon has been ended on purpose. The packets that it held remain
   * in flight, so that the run's packets still add up.
   */
  public NodeStats retired() {
    return new NodeStats(
        counters.with(Counter.LOCKED_TERMINALS, 0), dropped, null, true, detail, copies);
  }

  /**
   * What only the report needs.
   *
   * @param lateness the histogram of the received frames' lateness in nanoseconds, as the bytes of
   *     {@link io.skymesh.core.metrics.PackedCounts}
   * @param snapshots those that the node has taken, and then one of the present
   */
  public record Detail(
      byte[] lateness,
      AppStats apps,
      List<GatewayStats> gateways,
      List<GroupStats> groups,
      List<CounterSnapshot> snapshots) {}
}
