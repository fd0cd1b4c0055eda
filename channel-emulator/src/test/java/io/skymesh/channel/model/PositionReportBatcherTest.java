package io.skymesh.channel.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.PluginSpec;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PositionReportBatcherTest {
  @Test
  void reportsAreReleasedByScenarioTimeBeforeThePlans() {
    NetworkSpec.Topology topology =
        new NetworkSpec.Topology(new PluginSpec("dc-gg"), 0, Nanos.SECOND, 0, false);
    NetworkSpec network =
        new NetworkSpec("tag", 0, topology, NetworkSpec.Location.ORACLE, 0, 1, 1500, 0);
    long dueNs = 7_100 * Nanos.MILLISECOND;
    List<AirMessage.Downlink> sent = new ArrayList<>();
    PositionReportBatcher batcher =
        new PositionReportBatcher(
            () -> dueNs,
            new RunConfig(1, Nanos.MINUTE, List.of(), network, 1),
            2,
            (_, message) -> sent.add(message));
    for (Frame.Kind kind : List.of(Frame.Kind.POSITION, Frame.Kind.DATA, Frame.Kind.POSITION)) {
      batcher.send(
          0, new AirMessage.Receive(dueNs, new Frame(0, 1, 0, kind, Trace.NONE, 0, new byte[0])));
    }

    batcher.advance(7_555 * Nanos.MILLISECOND - 1);
    assertThat(sent).as("data does not wait").hasSize(1);
    batcher.advance(7_555 * Nanos.MILLISECOND);
    assertThat(sent).hasSize(3);
  }
}
