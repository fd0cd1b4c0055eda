package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.capture.View;
import io.skymesh.report.Report;
import io.skymesh.runtime.sim.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@code ip} view of a capture has each packet once, whatever the MAC and the router do. */
class IpViewTest {
  @TempDir Path folder;

  private final List<String> whole = new ArrayList<>();
  private final List<String> atSource = new ArrayList<>();
  private final List<String> atDestination = new ArrayList<>();

  private Report run(String... overrides) throws IOException {
    Stream<String> common =
        Stream.of(
            "radios={link: {kind: omni, range: 200km, rate: 10Mbps, mac: csma}}",
            "duration=30s",
            "traffic.0={from: a, to: b, rate: 80kbps, start: 5s, stop: 15s}");
    Simulation simulation =
        new Simulation(
            Fixtures.chain(
                folder, Stream.concat(common, Stream.of(overrides)).toArray(String[]::new)));
    capture(simulation, whole);
    capture(simulation, atSource, 0);
    capture(simulation, atDestination, 1);
    return simulation.finish();
  }

  private static void capture(Simulation simulation, List<String> records, Integer... ends) {
    simulation.capture(
        new CaptureSpec(View.IP, List.of(ends)),
        record -> records.add(HexFormat.of().formatHex(record, 16, 44)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"aerorp", "aodv", "kimononet"})
  void aPacketThatTheMacGivesUpOnIsRecordedOnce(String routing) throws IOException {
    Report report =
        run("network.routing=" + routing, "events=[{at: 7s, degrade: [a, b], loss: 0.6}]");
    assertThat(report.mac().failures()).isPositive();
    assertThat(whole).doesNotHaveDuplicates().isEqualTo(atSource);
    assertThat(whole).containsAll(atDestination);
    assertThat(atDestination).doesNotHaveDuplicates().hasSize((int) report.packets().delivered());
  }

  @Test
  void packetsOfOneInstantAreAllRecordedThoughTheFirstFails() throws IOException {
    Report report =
        run(
            "network.routing=direct",
            "radios.link.mac=ideal",
            "traffic=",
            "transfers=[{from: a, to: b, size: 200kB}]",
            "events=[{at: 0s, degrade: [a, b], loss: 0.3}]");
    assertThat(whole).hasSize((int) report.packets().sent());
  }
}
