package io.skymesh.runtime.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.PacketId;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.CopyStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.report.Report;
import io.skymesh.report.stats.RunStats;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** In virtual time, the metrics pages of all roles together must say what report.json says. */
class MetricsAgreementTest {
  /** Three nodes in a line, of which only neighbours hear each other. */
  private static final String LINE =
      """
      duration: 4s
      shards: 2
      radios:
        air: {kind: omni, range: 12km, rate: 1Mbps}
      nodes:
        - {id: a, at: {x: 0km, y: 0km, alt: 1km}}
        - {id: b, at: {x: 10km, y: 0km, alt: 1km}}
        - {id: c, at: {x: 20km, y: 0km, alt: 1km}}
      network: {routing: direct}
      traffic:
        - {from: a, to: b, rate: 80kbps, size: 500B}
      """;

  private static final String CSMA = "radios.air.mac=csma";
  private static final String TO_C = "traffic.0.to=c";
  private static final String FAR = "nodes.2.at.x=90km";
  private static final String LOW = "nodes.0.at.alt=1m;nodes.1.at.alt=0m";
  private static final String FLOOD = "traffic.0.rate=3Mbps";
  private static final String HIDDEN_SENDERS =
      "traffic.0.rate=900kbps;traffic.1={from: c, to: b, rate: 900kbps, size: 500B}";
  private static final String CUT = "events=[{at: 1s, cut: [a, b]}]";
  private static final String JAM = "events=[{at: 1s, jam: {x: 10km, y: 0km}, radius: 3km}]";
  private static final String OUTAGE = "events=[{at: 1s, outage: b, rate: 0.5, slot: 200ms}]";
  private static final String STOP = "events=[{at: 1s, stop: b}]";

  @TempDir Path folder;

  /** A role, a reason, and the overrides that make that role drop packets for that reason. */
  static Stream<Arguments> drops() {
    return Stream.of(
        drop("channel", "out_of_range", TO_C),
        drop("channel", "below_horizon", LOW),
        drop("channel", "bit_error", "radios.air.ber=1e-4"),
        drop("channel", "queue_full", FLOOD, "radios.air.queue=2"),
        drop("channel", "node_down", STOP),
        drop(
            "channel",
            "collision",
            "radios.air.mac=tdma",
            "radios.air.tdma.guard=0us",
            "radios.air.tdma.slot=4230us",
            "nodes.0.at.x=9km",
            HIDDEN_SENDERS),
        drop("channel", "link_cut", CUT),
        drop("channel", "jammed", JAM),
        drop("channel", "outage", OUTAGE),
        drop("channel", "too_long", "radios.air.mac=tdma", "radios.air.tdma.slot=1ms"),
        drop("node", "out_of_range", CSMA, TO_C),
        drop("node", "below_horizon", CSMA, LOW),
        drop(
            "node",
            "bit_error",
            "radios.air.ber=1e-4",
            "network.routing=aerorp",
            "network.options.aerorp.passDamaged=true"),
        drop("node", "bit_error", CSMA, "radios.air.ber=1e-3"),
        drop("node", "queue_full", "network.routing=aerorp", FLOOD),
        drop("node", "node_down", CSMA, STOP),
        drop("node", "collision", CSMA, HIDDEN_SENDERS, "radios.air.csma.retries=0"),
        drop("node", "link_cut", CSMA, CUT),
        drop("node", "jammed", CSMA, JAM),
        drop("node", "outage", CSMA, OUTAGE),
        drop(
            "node",
            "no_link",
            "radios.air={kind: directional, range: 12km}",
            "radios.adsb={kind: omni, range: 30km}",
            TO_C),
        drop("node", "no_location", "network.routing=gpsr", STOP),
        drop("node", "no_route", "network.routing=dsdv", TO_C, FAR),
        drop("node", "hop_limit", "network.routing=aodv", TO_C, "network.hopLimit=1"),
        drop("node", "buffer_full", "network.routing=aodv", TO_C, FAR, FLOOD));
  }

  private static Arguments drop(String role, String reason, String... overrides) {
    return Arguments.of(role, reason, List.of(String.join(";", overrides).split(";", -1)));
  }

  @ParameterizedTest(name = "{1} at the {0}")
  @MethodSource("drops")
  void thePagesAgreeWithTheReport(String role, String reason, List<String> overrides)
      throws IOException {
    Run run = run(overrides);
    assertThat(run.pages().dropped(role, reason)).as("the drops that the case is for").isPositive();
    run.pages().assertAgreeWith(run.report());
  }

  @Test
  void thePagesAgreeWithTheReportOnMalformedPackets() throws IOException {
    Run run =
        run(
            List.of(),
            frame ->
                new Frame(
                    frame.radio(),
                    frame.from(),
                    frame.to(),
                    frame.kind(),
                    frame.trace(),
                    frame.offeredNs(),
                    new byte[1]));
    assertThat(run.pages().dropped("node", "malformed")).isPositive();
    run.pages().assertAgreeWith(run.report());
  }

  @Test
  void theCasesCoverEveryOtherReasonOfTheModel() {
    assertThat(drops().map(arguments -> arguments.get()[1]).distinct())
        .containsExactlyInAnyOrderElementsOf(
            EnumSet.complementOf(EnumSet.of(DropReason.HOST_DROP, DropReason.MALFORMED)).stream()
                .map(DropReason::label)
                .toList());
  }

  @Test
  void packetsThatNodesHoldAndProtocolCountersAreOnThePages() throws IOException {
    Run run = run(List.of("network.routing=aodv", TO_C, FAR));
    assertThat(run.pages().values("skymesh_node_packets_in_flight", "").sum()).isPositive();
    assertThat(run.report().counters()).containsKey("rreq");
    run.pages().assertAgreeWith(run.report());
  }

  @Test
  void theSumsOfHopsAndDelaysGiveTheMeansOfTheReport() throws IOException {
    Run run = run(List.of("network.routing=aodv", TO_C));
    double delivered = run.pages().total(Counter.PACKETS_DELIVERED);
    assertThat(run.pages().total(Counter.PACKET_HOPS) / delivered)
        .isEqualTo(2)
        .isEqualTo(run.report().hops().mean());
    assertThat(1e3 * run.pages().total(Counter.PACKET_DELAY) / delivered)
        .isCloseTo(run.report().delayMs().mean(), within(1e-6));
  }

  /**
   * Of five flooded packets, one has arrived, one is held by two nodes, and three have died out.
   */
  @Test
  void theControllerServesWhatNoRoleKnowsOfFloods() throws IOException {
    List<PacketId> held = List.of(new PacketId(0, 20));
    CopyStats atSource = new CopyStats(held, List.of(), Map.of(), true, 0);
    CopyStats atDestination = new CopyStats(held, List.of(), Map.of(0, new long[] {10}), true, 0);
    MetricsPages pages =
        new MetricsPages(
            Scenarios.load(Files.writeString(folder.resolve("line.yaml"), LINE), List.of())
                .config(),
            List.of(ChannelStats.ZERO.retired()),
            List.of(
                new NodeStats(
                    CounterValues.ZERO.with(Counter.PACKETS_SENT, 5),
                    Map.of(),
                    null,
                    true,
                    null,
                    atSource),
                new NodeStats(
                    CounterValues.ZERO.with(Counter.PACKETS_DELIVERED, 1),
                    Map.of(),
                    null,
                    true,
                    null,
                    atDestination)));
    assertThat(pages.values("skymesh_controller_packets_in_flight", "")).containsExactly(1.0);
    assertThat(pages.values("skymesh_controller_packets_died_out_total", "")).containsExactly(3.0);
    assertThat(pages.values("skymesh_controller_packets_dropped_total", "")).containsExactly(3.0);
  }

  @Test
  void whatEveryShardKnowsIsNotCountedTwice() throws IOException {
    Run run =
        run(
            List.of(
                "radios.air={kind: directional, range: 12km}",
                "radios.adsb={kind: omni, range: 30km}"));
    assertThat(run.pages().values("skymesh_channel_links", "")).containsExactly(2.0, 2.0);
    assertThat(run.totals().get(Counter.LINKS)).isEqualTo(2);
    assertThat(run.totals().get(Counter.NODES_PRESENT)).isEqualTo(3);
    assertThat(run.totals().get(Counter.LOCKED_TERMINALS)).isEqualTo(4);
  }

  @Test
  void theManualGivesTheNumberOfSeriesOfANode() throws IOException {
    assertThat(
            Files.readString(
                Path.of(System.getProperty("skymesh.root"), "docs/reference/monitoring.md")))
        .contains(
            "Each node has %d time series, or %d if"
                .formatted(seriesOfANode(List.of()), seriesOfANode(List.of(CSMA))));
  }

  private long seriesOfANode(List<String> overrides) throws IOException {
    return run(overrides).pages().values("skymesh_node_.*", "node=\"n0\"").count();
  }

  private record Run(Report report, RunStats totals, MetricsPages pages) {}

  private Run run(List<String> overrides) throws IOException {
    return run(overrides, frame -> frame);
  }

  private Run run(List<String> overrides, UnaryOperator<Frame> damage) throws IOException {
    Scenario scenario =
        Scenarios.load(Files.writeString(folder.resolve("line.yaml"), LINE), overrides);
    Simulation simulation = new Simulation(scenario, damage);
    Report report = simulation.finish();
    RunStats totals = simulation.totals(true);
    return new Run(
        report,
        totals,
        new MetricsPages(scenario.config(), simulation.shardStats(), totals.nodes()));
  }
}
