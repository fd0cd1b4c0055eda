package io.skymesh.controller.http;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.net.metrics.Meter;
import io.skymesh.net.metrics.SnapshotMeters;
import io.skymesh.report.stats.RunStats;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The controller's metrics of what all roles have counted together. */
public final class TotalsMeters {
  private final SnapshotMeters<Totals> meters;

  /** The sums are taken once for each scrape, and not once for each series. */
  private record Totals(
      Status.Counts counts,
      CounterValues counters,
      Map<String, Long> protocolCounters,
      long diedOutPackets,
      long hostDroppedPackets) {}

  public TotalsMeters(Consumer<Meter> page) {
    Totals zero =
        new Totals(Status.Counts.NONE, withoutEmptyMaximum(CounterValues.ZERO), Map.of(), 0, 0);
    meters =
        new SnapshotMeters<>(page, "skymesh.controller.", zero)
            .declared(Counter.ServedBy.CONTROLLER, Totals::counters)
            .counter("packets.sent", "Packets sent", totals -> totals.counts().sent())
            .counter(
                "packets.delivered", "Packets delivered", totals -> totals.counts().delivered())
            .counter(
                "packets.dropped",
                "Packets that the model dropped",
                totals -> totals.counts().dropped())
            .gauge(
                "packets.in.flight",
                "Packets held, queued or on the air",
                totals -> totals.counters().asDouble(Counter.PACKETS_IN_FLIGHT))
            .counter(
                "packets.died.out",
                "Flooded packets of which every copy was lost",
                Totals::diedOutPackets)
            .counter(
                "packets.host.dropped",
                "Packets that the host lost, which is 0 until the run has finished",
                Totals::hostDroppedPackets)
            .countersByLabel(
                "protocol.events",
                "The protocols' own counters, summed over all nodes",
                "name",
                name -> name,
                Totals::protocolCounters,
                List.<String>of());
  }

  /** Until the run has finished, a packet that the host lost cannot be told from one in transit. */
  public void publish(RunStats stats, boolean finished) {
    meters.publish(
        new Totals(
            Status.Counts.of(stats),
            withoutEmptyMaximum(stats.counters()),
            stats.snapshot(Integer.MAX_VALUE).named(),
            stats.diedOutPackets(),
            finished ? stats.hostDroppedPackets() : 0));
  }

  /** Until a frame has been received, the greatest lateness is unknown, and not 0. */
  private static CounterValues withoutEmptyMaximum(CounterValues counters) {
    return counters.get(Counter.FRAMES_RECEIVED) > 0
        ? counters
        : counters.combine(new CounterValues(Map.of(Counter.MAX_LATENESS, Double.NaN)));
  }
}
