package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.BadInputException;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.Report;
import io.skymesh.report.figures.Figures;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Aero suite in whole runs in virtual time. */
class AeroRunsTest {
  private static final String OMNI = "radios={link: {kind: omni, range: 200km, rate: 10Mbps}}";

  @TempDir Path folder;

  private Report run(String... overrides) throws IOException {
    Report report = new Simulation(Fixtures.chain(folder, overrides)).finish();
    Fixtures.assertAddsUp(report);
    return report;
  }

  @ParameterizedTest
  @MethodSource("io.skymesh.cli.ConformanceTest#protocols")
  void aTransferIsWholeOverEveryRoutingAndALossyLink(String routing, String radio)
      throws IOException {
    Report report =
        run(
            radio.equals("directional") ? "seed=1" : OMNI.replace("}}", ", mac: " + radio + "}}"),
            "duration=200s",
            "traffic=",
            "network.routing=" + routing,
            "transfers=[{from: a, to: d, size: 300kB, start: 40s}]",
            "events=[{at: 40s, degrade: [b, c], loss: 0.1}]");
    GatewayResult transfer = report.gateways().getFirst();
    assertThat(List.of(transfer.out().delivered(), transfer.closed(), transfer.reset()))
        .containsExactly(300_000L, 1L, 0L);
  }

  @ParameterizedTest
  @CsvSource({"ideal,true", "tdma,true", "ideal,false"})
  void anIpPacketSurvivesOneFlippedBitInEachHeaderAndNoneInItsPayload(
      String mac, boolean passDamaged) throws IOException {
    Report report =
        run(
            OMNI,
            "radios.link.ber=2e-4",
            "radios.link.mac=" + mac,
            "network={routing: aerorp, options: {aerorp: {beacon: 100ms, passDamaged: "
                + passDamaged
                + "}}}",
            "duration=60s",
            "traffic.0={from: a, to: d, rate: 17.6kbps, size: 22B, start: 1s}");
    double header = Math.pow(1 - 2e-4, 640) * (passDamaged ? 1 + 640 * 2e-4 / (1 - 2e-4) : 1);
    assertThat(report.deliveryRatio())
        .isCloseTo(Math.pow(header * Math.pow(1 - 2e-4, 400), 3), within(0.02));
    assertThat(Fixtures.drops(report)).containsOnlyKeys("bit_error");
  }

  @Test
  void damagedSegmentsReachAeroTpWhichAsksForThemAtOnce() throws IOException {
    Report report =
        run(
            OMNI,
            "radios.link.ber=1e-5",
            "network.routing=aerorp",
            "traffic=",
            "duration=10s",
            "transfers=[{from: a, to: d, size: 2MB, start: 1s, mode: near-reliable}]");
    assertThat(report.gateways().getFirst().out().delivered()).isEqualTo(2_000_000);
    // Of the 1,386 segments of 1,444 bytes, so many copies are damaged over three hops.
    assertThat((double) report.counters().get("tp_loss_notice"))
        .isCloseTo(1_386 * (Math.pow(1 - 1e-5, -3 * 8 * 1_444) - 1), within(90.0));
  }

  @Test
  void aTransferFailsWithItsCauseWhenAnEndStops() throws IOException {
    Report report =
        run(
            "traffic=",
            "duration=30s",
            "transfers=[{from: a, to: d, size: 100MB, timeout: 10s}]",
            "events=[{at: 1s, stop: d, for: 2s}]");
    assertThat(report.gateways().getFirst().reset()).isOne();
    assertThat(report.gateways().getFirst().lastFailure()).isEqualTo("a gateway's node is down");
  }

  private static double figure(Report report, String key) {
    return Figures.find(key).orElseThrow().valueIn(report);
  }

  @Test
  void aTransferThatIsResetHasTheShareOfItsSizeAndNoTime() throws IOException {
    Report report =
        run(
            "traffic=",
            "duration=10s",
            "transfers=[{from: a, to: d, size: 50MB, rate: 8Mbps, timeout: 2s}]",
            "events=[{at: 1s, stop: d}]");
    // In 1 s, 8 Mbit/s carries 1 MB, of which a tenth is headers.
    assertThat(figure(report, "transferRatio")).isCloseTo(0.9 / 50, within(0.002));
    assertThat(figure(report, "lastDataS")).isNaN();
    assertThat(figure(report, "firstDataMs")).isPositive();
  }

  @ParameterizedTest
  @CsvSource({"reliable,1", "unreliable,0.45"})
  void anOutageNeverMakesATransferLookFaster(String mode, double ratio) throws IOException {
    Report report =
        run(
            "traffic=",
            "duration=20s",
            "transfers=[{from: a, to: d, size: 2MB, rate: 8Mbps, timeout: 16s, mode: "
                + mode
                + "}]",
            "events=[{at: 1s, degrade: [b, c], loss: 1, for: 4s}]");
    assertThat(figure(report, "transferRatio")).isCloseTo(ratio, within(0.02));
    assertThat(figure(report, "lastDataS")).isBetween(5.0, 10.0);
  }

  @Test
  void backPressureKeepsAFastSenderFromFillingASlowPath() throws IOException {
    Report report =
        run(
            OMNI,
            "network.routing=aerorp",
            "traffic=",
            "duration=20s",
            "transfers=[{from: a, to: d, size: 10MB, start: 1s, mode: unreliable, rate: 100Mbps}]");
    assertThat(Fixtures.drops(report)).isEmpty();
    assertThat(report.gateways().getFirst().out().delivered()).isEqualTo(10_000_000);
  }

  @Test
  void groupsAndSeveralStations() throws IOException {
    Report report =
        run(
            OMNI,
            "radios.ground={kind: omni, range: 1000km, horizon: off}",
            "network={routing: aerorp, radio: link, backbone: ground}",
            "nodes.1.radios=[link]",
            "nodes.2.radios=[link]",
            "duration=5s",
            "mission={stations: [a, d], groups: [{address: 239.1.1.1, members: [a, d]}]}",
            "traffic=[{from: b, to: d, rate: 80kbps, start: 1s, stop: 4s}, {from: b, group:"
                + " 239.1.1.1, rate: 80kbps, stop: 1s}, {from: b, group: all, rate: 80kbps, stop:"
                + " 1s}]",
            "events=[{at: 2s, stop: c}]");
    assertThat(List.of(report.packets().reachable(), report.packets().delivered()))
        .containsOnly(30L);
    assertThat(report.counters())
        .containsEntry("group_sent", 20L)
        .containsEntry("group_delivered", 50L);
  }

  /** The two halves, a-b-e and d-c-f, are 900 km apart, and only a and d have the backbone. */
  private Report runInTwoHalves(String network, String mission, String... pairs)
      throws IOException {
    return run(
        OMNI,
        "radios.ground={kind: omni, range: 5000km, horizon: off}",
        """
        nodes=[{id: a, at: {x: 0km, y: 0km, alt: 1km}},
          {id: b, at: {x: -150km, y: 0km, alt: 10km}, radios: [link]},
          {id: e, at: {x: -300km, y: 0km, alt: 10km}, radios: [link]},
          {id: d, at: {x: 900km, y: 0km, alt: 1km}},
          {id: c, at: {x: 900km, y: 150km, alt: 10km}, radios: [link]},
          {id: f, at: {x: 900km, y: 300km, alt: 10km}, radios: [link]}]\
        """,
        "network={radio: link, backbone: ground, " + network + "}",
        "mission=" + mission,
        "duration=25s",
        Stream.of(pairs)
            .map(
                pair ->
                    "{from: %c, to: %c, rate: 80kbps, start: 20s, stop: 22s}"
                        .formatted(pair.charAt(0), pair.charAt(1)))
            .collect(Collectors.joining(", ", "traffic=[", "]")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "routing: aerorp",
        "routing: aerorp, location: learned",
        "routing: aerorp, options: {aerorp: {ferry: 0}}",
        "routing: aerorp, options: {aerorp: {topologyUpdates: 5s, beacons: false}}",
        "routing: aerorp, options: {aerorp: {topologyUpdates: 5s, stealth: true}}",
        "routing: aerorp, options: {aerorp: {linkUpdates: 5s, stealth: true}}",
        "routing: mesh-in-the-sky"
      })
  void everyPathOverTheBackboneIsUsed(String network) throws IOException {
    String mission = network.contains("aerorp") ? "{stations: [a, d]}" : "{}";
    Report report = runInTwoHalves(network, mission, "ac", "ca", "af", "fa", "bc", "ef", "ae");
    assertThat(report.packets().reachable()).isEqualTo(7 * 20);
    assertThat(report.flows())
        .extracting(flow -> flow.delivered() + " in " + flow.meanHops())
        .containsExactly(
            "20 in 2.0",
            "20 in 2.0",
            "20 in 3.0",
            "20 in 3.0",
            "20 in 3.0",
            "20 in 5.0",
            "20 in 2.0");
  }

  @Test
  void stealthWithoutUpdatesReachesAircraftThatAnyStationHears() throws IOException {
    Report report =
        runInTwoHalves(
            "routing: aerorp, options: {aerorp: {stealth: true}}",
            "{stations: [a, d]}",
            "ac",
            "ca",
            "bc");
    assertThat(report.packets().delivered()).isEqualTo(3 * 20);
  }

  @Test
  void aStationThatKnowsTheFlightPlanNeedsNoTriggeredUpdate() {
    for (boolean plan : new boolean[] {false, true}) {
      Report report =
          new Simulation(
                  Scenarios.load(
                      Fixtures.ROOT.resolve("scenarios/papers/aerorp-vi.yaml"),
                      List.of(
                          "duration=40s",
                          "nodes.1.count=10",
                          "traffic.0.pairs=10",
                          "traffic.0.stop=40s",
                          "network.options.aerorp={topologyUpdates: 10s, flightPlan: "
                              + plan
                              + "}")))
              .finish();
      assertThat(report.counters().containsKey("triggered")).isEqualTo(!plan);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gateways=[{from: a, to: a, listen: 1, target: 'h:1'}] | must differ",
        "gateways=[{from: a, to: d, listen: 70000, target: 'h:1'}] | expected a port",
        "gateways=[{from: a, to: d, listen: 1, target: h}] | expected HOST:PORT",
        "gateways=[{from: a, to: d, listen: 1, target: 'h:1', mode: datagram}] | cannot carry TCP",
        "transfers=[{from: a, to: d, size: 1MB, mode: relaible}] | did you mean 'reliable'",
        "mission={groups: [{address: 10.0.0.1, members: a}]} | multicast address",
        "traffic=[{from: a, group: 239.0.0.9}] | no such address",
        "mission={stations: [a, d]} | need network.backbone",
        "mission={stations: a, relays: a} | cannot be a relay"
      })
  void badInputNamesItsCause(String override, String cause) {
    assertThatThrownBy(() -> Fixtures.chain(folder, OMNI, "network.routing=aerorp", override))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aLongWaitForOneLostSegmentCostsNoOthers() throws IOException {
    Report report =
        run(
            "traffic=",
            "duration=15s",
            "transfers=[{from: a, to: d, size: 15MB, mode: unreliable, reorder: 3s}]",
            "events=[{at: 0s, degrade: [b, c], loss: 0.001}]");
    assertThat(report.gateways().getFirst().out().gaps())
        .isPositive()
        .isLessThanOrEqualTo(report.packets().sent() - report.packets().delivered());
  }

  @Test
  void aFullFerryHoldsUpNoTransferToOthersEvenWithoutOverhearing() throws IOException {
    Report report =
        run(
            OMNI,
            "radios.link.overhear=false",
            "network.routing=aerorp",
            "nodes.3.at.x=-900km",
            "duration=60s",
            "transfers=[{from: a, to: c, size: 4MB, start: 10s, rate: 1Mbps}]");
    assertThat(report.gateways().getFirst().closed()).isOne();
  }
}
