package io.skymesh.cli;

import static io.skymesh.cli.Fixtures.assertAddsUp;
import static io.skymesh.cli.Fixtures.drops;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.skymesh.core.Json;
import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.capture.View;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.report.Report;
import io.skymesh.report.figures.Figures;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs in virtual time. */
class SimTest {
  @TempDir Path folder;

  private Report run(String... overrides) throws IOException {
    Report report = new Simulation(Fixtures.chain(folder, overrides)).finish();
    assertAddsUp(report);
    assertThat(report.fidelity().verdict()).isEqualTo("ok");
    return report;
  }

  @Test
  void aRunThatIsStoppedHasTheFiguresOfOneWithThatDuration() throws IOException {
    String flow = "traffic=[{from: a, to: d, rate: 80kbps}]";
    Report stopped = run("duration=until-stopped", "stoppedAt=7s", "warmup=2s", flow);
    Report timed = run("duration=7s", "warmup=2s", flow);

    assertThat(stopped.packets().sent()).isEqualTo(70);
    assertThat(stopped.durationS()).isEqualTo(7);
    assertThat(stopped.figures()).isEqualTo(timed.figures());
    assertThat(stopped.flows()).isEqualTo(timed.flows());
  }

  @Test
  void aChainDeliversFromTimeZeroWithTheDelayOfLightAndSerialisation() throws IOException {
    Report report = run("duration=4s", "traffic.0.stop=3s");
    assertThat(
            List.of(
                report.packets().sent(),
                report.packets().reachable(),
                report.packets().delivered()))
        .containsOnly(300L);
    assertThat(report.hops()).isEqualTo(new Report.Hops(3, 3));
    // 150 km of ground is a chord of 150,231 m at 10 km up. A frame is 1000 + 28 + 54 bytes.
    double expectedMs = 3 * (150_231 / 299_792.458 + 1_082 * 8 / 1e7);
    assertThat(report.delayMs().mean()).isCloseTo(expectedMs, within(1e-4));
    assertThat(report.delayMs().p99()).isCloseTo(expectedMs, withinPercentage(0.1));
    assertThat(report.frames())
        .isEqualTo(new ChannelStats.Frames(900, 16, 900 * 1_082, 16 * 47, 0));
  }

  @Test
  void aStoppedRelayEndsDeliveryAndReachabilityAtThatInstant() throws IOException {
    Report report = run("events=[{at: 1500ms, stop: b}]");
    assertThat(report.packets().reachable()).isEqualTo(150);
    assertThat(report.packets().delivered()).isBetween(149L, 150L);
    assertThat(drops(report).get("no_route")).isEqualTo(150);
  }

  @Test
  void aStoppedSourceSendsNothingAndAStoppedDestinationCannotBeLocated() throws IOException {
    assertThat(run("events=[{at: 1s, stop: a}]").packets().sent()).isEqualTo(100);
    assertThat(drops(run("events=[{at: 1s, stop: d}]")).get("no_location")).isEqualTo(200);
    assertThat(drops(run("events=[{at: 1s, stop: d}]", "network.staleness=1s")).get("no_location"))
        .isEqualTo(100);
  }

  @Test
  void aStaleOracleKnowsANodeThatHasJustJoined() throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        "id,time,lat,lon,alt_m\na,0,0,0,9000\na,60,0,0,9000\nd,2,0,1,9000\nd,60,0,1,9000\n");
    Report report =
        run(
            "nodes=[{tracks: t.csv}]",
            "network.staleness=30s",
            "duration=6s",
            "traffic.0.start=3s");
    assertThat(drops(report)).isEmpty();
  }

  @Test
  void learnedLocationsReachAsFarAsPositionReports() throws IOException {
    assertThat(drops(run("network.location=learned"))).isEqualTo(Map.of("no_location", 300L));
    assertThat(drops(run("network.location=learned", "radios.adsb.range=500km"))).isEmpty();
  }

  @Test
  void directIsOneHopAndReachableShowsWhatRoutingWouldGain() throws IOException {
    Report omni = run("network={routing: direct, radio: adsb}");
    assertThat(drops(omni)).isEqualTo(Map.of("out_of_range", 300L));
    assertThat(omni.packets().reachable()).isEqualTo(300);
    assertThat(drops(run("network.routing=direct"))).isEqualTo(Map.of("no_link", 300L));
    assertThat(run("network.routing=direct", "traffic.0.to=b").hops().max()).isEqualTo(1);
    assertThat(drops(run("network.hopLimit=2"))).containsOnlyKeys("hop_limit");
  }

  @Test
  void anOverloadedRadioDeliversItsRateAndKeepsItsQueueInFlight() throws IOException {
    Report report = run("radios.link.rate=86.56kbps", "radios.link.queue=20", "traffic.0.to=b");
    assertThat(report.packets().delivered()).isEqualTo(29);
    assertThat(report.packets().inFlight()).isEqualTo(21);
    assertThat(drops(report)).containsOnlyKeys("queue_full");
  }

  @Test
  void bitErrorsCompoundOverHopsAndAnUnrelatedNodeChangesNone() throws IOException {
    Report alone = run("radios.link.ber=2e-5", "duration=100s");
    double survival = Math.pow(1 - 2e-5, 3 * 1_082 * 8);
    assertThat(alone.deliveryRatio())
        .isCloseTo(survival, within(4 * Math.sqrt(survival * (1 - survival) / 10_000)));

    Path file = Fixtures.chainFile(folder);
    Files.writeString(
        file,
        Files.readString(file)
            .replace("nodes:", "nodes:\n  - {id: extra, at: {x: -100km, y: 0km, alt: 10km}}"));
    Scenario crowded =
        Scenarios.load(
            file,
            List.of("radios.link.ber=2e-5", "duration=100s", "traffic.1={from: extra, to: a}"));
    assertThat(new Simulation(crowded).finish().flows().getFirst())
        .isEqualTo(alone.flows().getFirst());
    assertThat(run("radios.link.ber=2e-5", "duration=100s", "seed=2").flows())
        .isNotEqualTo(alone.flows());
  }

  @Test
  void positionsAndResultsDoNotDependOnTheStepOrTheLoad() {
    Path hello = Fixtures.ROOT.resolve("scenarios/hello.yaml");
    Scenario scenario =
        Scenarios.load(
            hello,
            List.of("duration=200s", "radios.link.ber=1e-6", "radios.link.slewRate=60deg/s"));
    long atNs = 187_654_321_000L;
    Simulation oneStep = new Simulation(scenario);
    Simulation manySteps = new Simulation(scenario);
    Simulation idle =
        new Simulation(
            Scenarios.load(
                hello, List.of("duration=200s", "traffic=", "network.topology.interval=7s")));
    for (long timeNs = 0; timeNs < atNs; timeNs += 33_333_333) {
      manySteps.runUntil(timeNs);
    }
    List<Simulation> all = List.of(oneStep, manySteps, idle);
    all.forEach(simulation -> simulation.runUntil(atNs));
    assertThat(
            all.stream()
                .map(simulation -> simulation.explain("SKY1", "SKY2").distanceM())
                .distinct())
        .singleElement()
        .isNotNull();
    Report report = oneStep.finish();
    assertAddsUp(report);
    assertThat(Json.pretty(manySteps.finish())).isEqualTo(Json.pretty(report));
  }

  @ParameterizedTest
  @ValueSource(strings = {"events=[]", "events=[{at: 2s, stop: d}]"})
  void aDestinationsCaptureHoldsWhatWasDeliveredAndNothingStillOnItsWay(String events)
      throws IOException {
    Simulation simulation = new Simulation(Fixtures.chain(folder, "traffic.0.rate=80Mbps", events));
    AtomicLong records = new AtomicLong();
    simulation.capture(new CaptureSpec(View.IP, List.of(3)), _ -> records.incrementAndGet());
    long delivered = simulation.finish().packets().delivered();
    assertThat(records.get()).isPositive().isEqualTo(delivered);
  }

  @Test
  void theShippedRelayCarriesUntilItFliesOutOfRange() {
    Report report =
        new Simulation(Scenarios.load(Fixtures.ROOT.resolve("scenarios/relay.yaml"), List.of()))
            .finish();
    assertThat(report.packets().delivered()).isEqualTo(120);
    assertThat(drops(report)).isEqualTo(Map.of("no_route", 80L));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5})
  void shardsChangeNothing(int shards) {
    // Slow radios queue, and narrow fields of regard break links between epochs.
    List<String> hard =
        List.of(
            "duration=90s",
            "radios.link.rate=300kbps",
            "radios.link.ber=1e-6",
            "radios.link.queue=3",
            "traffic.0.rate=400kbps",
            "radios.link.acquisition=300ms",
            "radios.link.fieldOfRegard={azimuth: [-150deg, 150deg], elevation: [-2deg, 20deg]}",
            "events=[{at: 20.35s, stop: SKY7}]");
    Path hello = Fixtures.ROOT.resolve("scenarios/hello.yaml");
    Report whole = new Simulation(Scenarios.load(hello, hard)).finish();
    Report split =
        new Simulation(
                Scenarios.load(
                    hello, Stream.concat(hard.stream(), Stream.of("shards=" + shards)).toList()))
            .finish();
    assertThat(Fixtures.drops(whole)).containsKeys("queue_full", "bit_error", "no_route");
    assertThat(Json.pretty(split)).isEqualTo(Json.pretty(whole));
  }

  @Test
  void aReportFromBeforeElasticTimeHasItsFixedScaleAsItsSlowdown() throws IOException {
    Report report = new Simulation(Fixtures.chain(folder)).finish();
    ObjectNode stored = (ObjectNode) Json.read(Json.compact(report), JsonNode.class);
    stored.put("timeScale", 3).put("runtime", "local").remove("figures");
    ((ObjectNode) stored.get("fidelity")).remove(List.of("slowdown", "slowdownOverTime"));

    Report opened = Json.read(Json.compact(stored), Report.class);

    assertThat(opened.packets()).isEqualTo(report.packets());
    assertThat(opened.fidelity().slowdown()).isEqualTo(3);
    assertThat(Figures.find("slowdown").orElseThrow().valueIn(report))
        .as("virtual time is never slowed")
        .isOne();
    assertThat(opened.slowingNote()).startsWith("time was slowed 3 times");
  }
}
