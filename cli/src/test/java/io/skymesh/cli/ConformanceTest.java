package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.Plugins;
import io.skymesh.core.Text;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.report.Report;
import io.skymesh.runtime.sim.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every routing protocol must do, in whole runs in virtual time. Traffic starts at 40 s, and
 * each protocol gets 80 s to recover. Damaged frames are tested beside the protocols.
 */
class ConformanceTest {
  private static final String DIAMOND =
      "nodes=[{id: a, at: {x: 0km, y: 0km, alt: 10km}}, {id: b, at: {x: 150km, y: 105km, alt:"
          + " 10km}}, {id: c, at: {x: 150km, y: -110km, alt: 10km}}, {id: d, at: {x: 300km, y: 0km,"
          + " alt: 10km}}]";

  @TempDir Path folder;

  static Stream<Arguments> protocols() {
    return Plugins.of(RoutingProtocol.class).all().stream()
        .filter(protocol -> !protocol.name().equals("direct"))
        .flatMap(
            protocol ->
                Stream.of("directional", "ideal", "csma", "tdma")
                    .filter(
                        radio ->
                            radio.equals("directional")
                                ? !protocol.needsOmniRadio()
                                : !protocol.needsDirectionalRadio())
                    .map(radio -> Arguments.of(protocol.name(), radio)));
  }

  /**
   * Flow 0 runs from 40 s to 50 s, flow 1 from 60 s to 70 s, and flow 2 from 160 s to 170 s. Flow 3
   * runs all along.
   */
  private Report run(String routing, String radio, String... overrides) throws IOException {
    List<String> all =
        new ArrayList<>(List.of("duration=220s", "network.routing=" + routing, "traffic=[]"));
    if (!radio.equals("directional")) {
      all.add("radios={link: {kind: omni, range: 200km, rate: 10Mbps, mac: " + radio + "}}");
    }
    for (int[] span : new int[][] {{40, 50}, {60, 70}, {160, 170}, {40, 170}}) {
      all.add(
          Text.format(
              "traffic.%d={from: a, to: d, rate: 800bps, size: 100B, start: %ds, stop: %ds}",
              all.stream().filter(set -> set.startsWith("traffic.")).count(), span[0], span[1]));
    }
    all.addAll(List.of(overrides));
    Report report = new Simulation(Fixtures.chain(folder, all.toArray(String[]::new))).finish();
    Fixtures.assertAddsUp(report);
    assertThat(report.packets().inFlight()).isZero();
    assertThat(Fixtures.drops(report)).doesNotContainKey("malformed");
    assertThat(List.of(report.flows().get(0).delivered(), report.flows().get(2).delivered()))
        .as("before and after, of %s", report.packets())
        .containsExactly(10L, 10L);
    return report;
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void chain(String routing, String radio) throws IOException {
    Report report = run(routing, radio);
    assertThat(report.deliveryRatio()).isOne();
    assertThat(report.hops()).isEqualTo(new Report.Hops(3, 3));
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void diamondWithAFailingRelay(String routing, String radio) throws IOException {
    for (String relay : List.of("b", "c")) {
      Report report = run(routing, radio, DIAMOND, "events=[{at: 55s, stop: " + relay + "}]");
      assertThat(report.flows().get(2).meanHops()).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void partitionAndHeal(String routing, String radio) throws IOException {
    Report report = run(routing, radio, "events=[{at: 55s, cut: [b, c], for: 25s}]");
    assertThat(report.flows().get(1).reachable()).isZero();
    if (!List.of("aodv", "mesh-in-the-sky", "aerorp").contains(routing)) {
      assertThat(report.flows().get(1).delivered()).as("with no buffer").isZero();
    }
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void restart(String routing, String radio) throws IOException {
    for (String node : List.of("a", "b", "d")) {
      Report report =
          run(
              routing,
              radio,
              "events=[{at: 55s, stop: " + node + "}, {at: 80s, restart: " + node + "}]");
      assertThat(report.flows().get(1).sent()).isEqualTo(node.equals("a") ? 0 : 10);
      assertThat(report.flows().get(1).reachable()).isZero();
    }
  }
}
