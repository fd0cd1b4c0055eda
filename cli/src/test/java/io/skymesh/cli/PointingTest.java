package io.skymesh.cli;

import static io.skymesh.cli.Fixtures.drops;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skymesh.core.Text;
import io.skymesh.report.Report;
import io.skymesh.report.summary.Summary;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Terminals, weather, prediction and the shortest-path baseline, in whole runs in virtual time. */
class PointingTest {
  private static final String CELL =
      "weather=[{at: {x: 225km, y: 0km}, radius: 10km, start: 1500ms}]";

  @TempDir Path folder;

  private Report run(String... overrides) throws IOException {
    Report report = new Simulation(Fixtures.chain(folder, overrides)).finish();
    Fixtures.assertAddsUp(report);
    return report;
  }

  private static Report shipped(String name, String... overrides) {
    Report report =
        new Simulation(
                Scenarios.load(Fixtures.ROOT.resolve("scenarios/" + name), List.of(overrides)))
            .finish();
    Fixtures.assertAddsUp(report);
    return report;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 5})
  void aHubServesAsManyAsItHasTerminals(int terminals) throws IOException {
    // Five spokes 190 km out are 223 km from each other, beyond the range.
    String spokes =
        IntStream.range(0, 5)
            .mapToObj(
                i ->
                    Text.format(
                        ", {id: s%d, at: {x: %.0fkm, y: %.0fkm, alt: 10km}}",
                        i, 190 * Math.cos(i * 0.4 * Math.PI), 190 * Math.sin(i * 0.4 * Math.PI)))
            .collect(Collectors.joining());
    Simulation simulation =
        new Simulation(
            Fixtures.chain(
                folder,
                "traffic=",
                "radios.link.terminals=2",
                "radios.adsb.range=400km",
                "nodes=[{id: hub, at: {x: 0m, y: 0m}, terminals: "
                    + terminals
                    + "}"
                    + spokes
                    + "]"));
    simulation.finish();
    assertThat(simulation.counts().links()).isEqualTo(terminals);
  }

  @Test
  void aCellCutsALinkAtItsStartUnlessTheLinkPassesOverIt() throws IOException {
    Simulation simulation = new Simulation(Fixtures.chain(folder, CELL));
    assertThat(simulation.finish().packets().reachable()).isEqualTo(150);
    assertThat(simulation.explain("b", "c").radios())
        .extracting(radio -> radio.up() ? "up" : radio.reason())
        .containsExactly("blocked by the cell weather.0", "up");
    // A chord of 150 km dips 442 m, so this one passes at 9,558 m.
    assertThat(run(CELL, "weather.0.top=9550m").packets().reachable()).isEqualTo(300);
    assertThat(run(CELL, "weather.0.top=9570m").packets().reachable()).isEqualTo(150);
  }

  @Test
  void nodesThatKnowTheWeatherSpendTheirTerminalsOnAWayAroundIt() throws IOException {
    for (boolean avoid : List.of(true, false)) {
      // With two terminals each, b and c have none to spare for e while they point at each other.
      Report report =
          run(
              CELL,
              "radios.link.terminals=2",
              "radios.adsb.range=500km",
              "nodes.4={id: e, at: {x: 225km, y: 150km, alt: 10km}}",
              "network.topology.avoidWeather=" + avoid,
              "traffic.0.start=2s",
              "traffic.0.stop=2900ms");
      assertThat(report.packets().delivered()).isEqualTo(avoid ? 90 : 0);
      assertThat(report.hops().max()).isEqualTo(avoid ? 4 : 0);
    }
  }

  @Test
  void predictionTurnsSlowTerminalsLessAndDeliversMore() {
    Report plain = shipped("weather.yaml", "network.topology.predict=0s");
    Report predicting = shipped("weather.yaml");
    assertThat(predicting.repointings()).isPositive().isLessThan(plain.repointings());
    assertThat(predicting.packets().delivered()).isGreaterThan(plain.packets().delivered());
  }

  @Test
  void theBaselineTakesAPathAsShortAsTheChannelsOwnSearchFindsAndSaysWhatItIs() {
    Scenario scenario =
        Scenarios.load(
            Fixtures.ROOT.resolve("scenarios/papers/hop-stretch.yaml"),
            List.of(
                "nodes.0.count=150",
                "nodes.0.area={width: 1800km, height: 1800km}",
                "network.routing=shortest-path",
                "shards=2"));
    Simulation simulation = new Simulation(scenario);
    Report report = simulation.finish();
    Fixtures.assertAddsUp(report);
    assertThat(drops(report)).containsOnlyKeys("no_route");
    assertThat(report.hops().max()).isGreaterThan(10);
    assertThat(report.flows())
        .allSatisfy(
            flow ->
                assertThat(flow.meanHops())
                    .isEqualTo(
                        Math.max(0, simulation.explain(flow.from(), flow.to()).path().size() - 1)));
    assertThat(report.allKnowing()).isTrue();
    assertThat(Summary.of(report, null, List.of())).contains("all-knowing");
    int maxHops = report.hops().max();
    assertThat(Summary.of(report, null, List.of(), maxHops)).doesNotContain("hopLimit");
    assertThat(Summary.of(report, null, List.of(), maxHops - 1))
        .contains("took " + maxHops + " hops, but network.hopLimit is " + (maxHops - 1));
  }

  /** At 60 times an airliner's speed and 5 ms a hop, most long walks see links change. */
  @Test
  void noTagPacketLoopsAmongAircraftWhoseLinksChangeEveryEpoch() throws IOException {
    Random random = new Random(4);
    StringBuilder tracks = new StringBuilder("id,time,lat,lon,alt_m\n");
    for (int id = 0; id < 60; id++) {
      double lat = random.nextDouble(8);
      double lon = random.nextDouble(8);
      tracks.append(
          Text.format(
              "n%d,0,%f,%f,10000%nn%1$d,40,%f,%f,10000%n",
              id, lat, lon, lat + random.nextDouble(-4, 4), lon + random.nextDouble(-4, 4)));
    }
    Files.writeString(folder.resolve("fast.csv"), tracks);
    Report report =
        run(
            "nodes=[{tracks: fast.csv}]",
            "duration=30s",
            "radios.link.rate=2Mbps",
            "network.topology.interval=200ms",
            "network.hopLimit=2000",
            "traffic=[{pairs: 60, rate: 8kbps, stop: 22s}]");
    assertThat(report.repointings()).isGreaterThan(500);
    assertThat(drops(report)).containsOnlyKeys("no_route");
    assertThat(report.packets().inFlight()).isZero();
    assertThat(report.packets().delivered())
        .isCloseTo(report.packets().reachable(), withinPercentage(3));
  }
}
