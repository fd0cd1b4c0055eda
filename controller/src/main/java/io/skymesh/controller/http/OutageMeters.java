package io.skymesh.controller.http;

import io.skymesh.net.metrics.Meter;
import io.skymesh.net.metrics.SnapshotMeters;
import io.skymesh.report.packets.OutageMeter;
import java.util.List;
import java.util.function.Consumer;

/** The controller's metrics of the flows' outages. */
final class OutageMeters {
  private OutageMeters() {}

  static SnapshotMeters<List<OutageMeter.Outages>> register(Consumer<Meter> page) {
    return new SnapshotMeters<List<OutageMeter.Outages>>(page, "skymesh.controller.", List.of())
        .gauge(
            "longest.outage.seconds",
            "The longest span in which a flow offered packets and none arrived",
            flows -> OutageMeter.Outages.longestS(flows.stream()))
        .gauge(
            "flows.dead",
            "Flows that have offered packets for 2 s or more since their last arrival",
            flows -> (double) flows.stream().filter(OutageMeter.Outages::isDead).count());
  }
}
