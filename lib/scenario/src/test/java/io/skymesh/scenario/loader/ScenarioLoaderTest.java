package io.skymesh.scenario.loader;

import static io.skymesh.scenario.loader.Samples.TWO_NODES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import io.skymesh.core.geo.FieldOfRegard;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.GroundSpec;
import io.skymesh.core.scenario.IpSpec;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.OmniSpec;
import io.skymesh.core.scenario.PluginSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.scenario.RoutingNeeds;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.TimeScale;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioLoaderTest {
  @TempDir Path folder;

  private Scenario load(String... overrides) throws IOException {
    return Samples.load(folder, TWO_NODES, overrides);
  }

  @Test
  void fillsInTheDocumentedDefaults() throws IOException {
    Scenario scenario = load();
    assertThat(scenario.name()).isEqualTo("s");
    assertThat(scenario.transport()).isEqualTo(Transport.AUTO);
    assertThat(scenario.config().network())
        .isEqualTo(
            new NetworkSpec(
                new PluginSpec("tag"),
                0,
                new NetworkSpec.Topology(new PluginSpec("dc-gg"), 1, Nanos.SECOND, 0, true),
                NetworkSpec.Location.ORACLE,
                0,
                1024,
                1500,
                0,
                NetworkSpec.NO_BACKBONE,
                RoutingNeeds.NONE,
                true,
                new IpSpec(true, 1),
                GroundSpec.NONE));
    assertThat(scenario.config().radios())
        .containsExactly(
            new RadioSpec(
                "link",
                new Reach(200_000, 4.0 / 3),
                1e10,
                0,
                100,
                new RadioSpec.Steering(3, Double.POSITIVE_INFINITY, 0, null)),
            new RadioSpec(
                "adsb",
                new Reach(288_000, 4.0 / 3),
                1e6,
                0,
                100,
                null,
                new OmniSpec(
                    new OmniSpec.Mac(new PluginSpec("ideal"), false, false, false), false, false)));
    assertThat(scenario.flows().getFirst().traffic().meanIntervalNs()).isEqualTo(1e8);
    assertThat(scenario.segments().get(1).getLast().endNs()).isEqualTo(5 * Nanos.SECOND);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "range: 200km|rnage: 200km|3: radios.link.rnage: unknown key 'rnage'; did you mean"
            + " 'range'?",
        "range: 200km|range: 200|3: radios.link.range: '200' needs a unit",
        "range: 200km|range: -2km|3: radios.link.range: '-2km' is not between",
        "range: 200km|ber: 2|3: radios.link.ber: expected a number from 0 to 1",
        "range: 200km|range: 1km, range: 2km|3: radios.link.range: this key appears twice",
        "range: 200km|horizon: of|3: radios.link.horizon: expected on, off",
        "range: 200km|fieldOfRegard: {elevation: [10deg, -10deg]}|3:"
            + " radios.link.fieldOfRegard.elevation: the lower limit comes first",
        "kind: omni|kind: omni, slewRate: 5deg/s|4: radios.adsb.slewRate: is for a directional"
            + " radio",
        "kind: omni|kind: omni, terminals: 2|4: radios.adsb.terminals: is for a directional radio",
        "routing: tag|topology: {positions: link}|9: network.topology.positions: position reports"
            + " need an omni radio",
        "routing: tag|{routing: tag, radio: adsb}|9: network.routing: tag needs a directional"
            + " radio",
        "routing: tag|{radio: adsb, topology: {}}|9: network.topology: is for a directional radio",
        "routing: tag|{location: learned, staleness: 1s}|9: network.staleness: is the age of the"
            + " oracle's answers",
        "routing: tag|routing: tga|9: network.routing: unknown routing protocol 'tga'; did you mean"
            + " 'tag'?",
        "routing: tag|hopLimit: 65536|9: network.hopLimit: expected a whole number from 1 to 65535",
        "id: b|id: a|7: nodes.1: an earlier node also has the id 'a'",
        "id: b|id: b, radios: [link]|7: nodes.1.radios: 'link' cannot be pointed without",
        "id: b|id: b, radios: [adsb]|11: traffic.0.to: 'b' lacks the radio that carries data",
        "id: b|id: b, tracks: x.csv|7: nodes.1: expected exactly one of",
        "lat: 39|lat: 139|6: nodes.0.at.lat: expected a number from -90 to 90",
        "lat: 39|lat: 39, x: 1km|6: nodes.0.at.x: a position has lat and lon, or x and y",
        "to: b|to: bb|11: traffic.0.to: unknown node 'bb'; did you mean 'b'?",
        "to: b|to: a|11: traffic.0.to: a flow's two ends must differ",
        "from: a, to: b|pairs: 3|11: traffic.0.pairs: found only 2 ordered pairs",
        "size: 100B|start: 4s, stop: 3s|11: traffic.0.stop: is not after the start",
        "size: 100B|start: 10s|11: traffic.0.start: is not before the end of the run",
        "stop: b|stop: [b]|13: events.0.stop: expected a single value, but found a list",
        "duration: 10s|name: x|1: the key 'duration' is missing",
        "duration: 10s|version: 2|1: version: this Skymesh reads scenarios up to version 1",
        "kind: omni}|kind: omni|5: not valid YAML"
      })
  void aFaultGivesFileLineKeyAndCause(String good, String bad, String message) {
    assertThatThrownBy(() -> Samples.load(folder, TWO_NODES.replace(good, bad)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(folder.resolve("s.yaml") + ":" + message);
  }

  @Test
  void overridesChangeAddAndRemove() throws IOException {
    Scenario scenario =
        load(
            "radios.link.ber=1e-7",
            "network.topology.interval=2s",
            "traffic[0].size=200B",
            "traffic.1={from: b, to: a}",
            "events.0=",
            "radios.link.fieldOfRegard.azimuth=[300deg, 60deg]");
    assertThat(scenario.config().dataRadio().ber()).isEqualTo(1e-7);
    assertThat(scenario.config().dataRadio().steering().fieldOfRegard())
        .isEqualTo(new FieldOfRegard(300, 120, -90, 90));
    assertThat(scenario.config().network().leadInNs()).isEqualTo(2 * Nanos.SECOND);
    assertThat(scenario.flows())
        .extracting(flow -> flow.traffic().meanPayloadBytes())
        .containsExactly(200.0, 1000.0);
    assertThat(scenario.segments().get(1).getLast().endNs()).isGreaterThan(10 * Nanos.SECOND);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "seed|expected KEY=VALUE",
        "radios.lnk.ber=0|is the radio's name misspelt?",
        "network.ruting=tag|did you mean 'routing'?",
        "traffic.5.rate=1bps|no item '5'",
        "duration.x=1|has no keys",
        "seed=|no key 'seed' to remove"
      })
  void aBadOverrideIsNamed(String assignment, String message) {
    assertThatThrownBy(() -> load(assignment))
        .hasMessageStartingWith("--set " + assignment)
        .hasMessageContaining(message);
  }

  @Test
  void idsStayTheTextThatWasWrittenAndAnchorsWork() throws IOException {
    String text =
        TWO_NODES
            .replace("at: {lat", "at: &p {lat")
            .replace(
                "network:", "  - {id: 007, at: *p}\n  - {id: no, at: {<<: *p, lat: 1}}\nnetwork:");
    Scenario scenario = Samples.load(folder, text);
    assertThat(scenario.nodes()).extracting(NodeSpec::id).containsExactly("a", "b", "007", "no");
    assertThat(scenario.segments().get(3).getFirst().from())
        .isEqualTo(new GeoPoint(1, -96, 10_000));
  }

  @Test
  void thePortableSourceLoadsToTheSameScenarioAsJsonInUtf16() throws IOException {
    Scenario first = load("nodes.2={generate: airline, count: 5}", "traffic.1={pairs: 9}");
    Path json =
        Files.writeString(
            folder.resolve("other.json"),
            first.source().json().replace("  ", "\t").replace("\n", "\r\n"),
            StandardCharsets.UTF_16);
    assertThat(ScenarioLoader.load(json, List.of(), List.of())).isEqualTo(first);
  }

  @Test
  void randomPairsDifferAndRunWhileBothEndsArePresent() throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        "id,time,lat,lon,alt_m\n"
            + "p,0,0,0,0\n"
            + "p,4,0,0,0\n"
            + "q,3,0,0,0\n"
            + "q,8,0,0,0\n"
            + "r,7,0,0,0\n"
            + "r,20,0,0,0\n");
    Scenario scenario =
        load("nodes=[{tracks: t.csv}]", "events=", "traffic=[{pairs: 4, rate: 8Mbps}]");
    assertThat(scenario.flows())
        .extracting(
            flow ->
                flow.from()
                    + ">"
                    + flow.to()
                    + " "
                    + flow.firstNs() / Nanos.SECOND
                    + "-"
                    + flow.stopNs() / Nanos.SECOND)
        .containsExactlyInAnyOrder("0>1 3-4", "1>0 3-4", "1>2 7-8", "2>1 7-8");
  }

  @Test
  void moreGeneratedNodesLeaveTheOthersWhereTheyWere() throws IOException {
    for (String source :
        List.of(
            "{generate: airline, count: %d}",
            "{generate: random, count: %d, area: {width: 9km, height: 9km}}")) {
      List<List<Segment>> few = load("nodes.2=" + source.formatted(3)).segments();
      assertThat(load("nodes.2=" + source.formatted(9)).segments())
          .startsWith(few.get(0), few.get(1), few.get(2), few.get(3), few.get(4));
      assertThat(load("nodes.2=" + source.formatted(3), "seed=2").segments().get(2))
          .isNotEqualTo(few.get(2));
    }
  }

  @Test
  void anExtraNodeDisplacesOnlyAsManyRandomPairsAsItJoins() throws IOException {
    String fleet = "nodes.2={generate: random, count: 30, area: {width: 9km, height: 9km}}";
    Function<Scenario, List<List<Integer>>> ends =
        s -> s.flows().stream().map(f -> List.of(f.from(), f.to())).toList();
    List<List<Integer>> before = ends.apply(load(fleet, "traffic=[{pairs: 100}]"));
    List<List<Integer>> after =
        ends.apply(load(fleet, "traffic=[{pairs: 100}]", "nodes.3={id: x, at: {lat: 0, lon: 0}}"));
    assertThat(after.stream().filter(pair -> !pair.contains(32)))
        .hasSizeBetween(80, 99)
        .isSubsetOf(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "radios.adsb.range=100km|has less range than",
        "radios.link.horizon=off|has a nearer horizon than",
        "radios.adsb.rate=100bps|too slow",
        "traffic.0.rate=10bps|every 80 s",
        "events.0.at=11s|never happens",
        "nodes.2={tracks: lone.csv}|1 id never present",
        "nodes.2={tracks: once.csv}|1 of its 2 aircraft",
        "nodes.2={tracks: short.csv}|ends at 4 s"
      })
  void whatIsAllowedButLikelyNotMeantGivesAWarning(String assignment, String warning)
      throws IOException {
    Files.writeString(
        folder.resolve("lone.csv"),
        "id,time,lat,lon,alt_m\np,0,0,0,0\np,40,0,0,0\nq,0,0,0,0\nq,300,0,0,0\n");
    Files.writeString(
        folder.resolve("once.csv"), "id,time,lat,lon,alt_m\np,0,0,0,0\np,40,0,0,0\nq,0,0,0,0\n");
    Files.writeString(folder.resolve("short.csv"), "id,time,lat,lon,alt_m\np,0,0,0,0\np,4,0,0,0\n");
    assertThat(load(assignment).warnings()).singleElement().asString().contains(warning);
  }

  @Test
  void bombsAndCyclesAreRefused() {
    String bomb =
        "a0: &a0 [x, x]\n"
            + IntStream.range(1, 15)
                .mapToObj(
                    i -> "a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ",").repeat(9) + "]\n")
                .collect(Collectors.joining());
    for (String text : List.of(bomb, "a: &a [*a]", "[".repeat(10_000))) {
      assertThatThrownBy(() -> Samples.load(folder, text))
          .isInstanceOf(BadInputException.class)
          .hasMessageMatching(".*(limit|exceeded).*");
    }
  }

  @Test
  void damagedTextLoadsOrIsRefusedWithItsFile() throws IOException {
    Random random = new Random(10);
    String noise = "{}[]:,-&*!|>'\"#%\\ \n\t0.e\u0007";
    for (int i = 0; i < 2_000; i++) {
      StringBuilder text = new StringBuilder(TWO_NODES);
      int at = random.nextInt(text.length());
      text.replace(
          at, at + random.nextInt(6), String.valueOf(noise.charAt(random.nextInt(noise.length()))));
      try {
        assertThat(Samples.load(folder, text.toString()).nodes()).isNotEmpty();
      } catch (BadInputException e) {
        assertThat(e.getMessage()).matches("(?s).*s\\.yaml:\\d+: .*");
      }
    }
  }

  @Test
  void theTimeScaleIsOneAFactorOrAuto() throws IOException {
    assertThat(load().timeScale()).isEqualTo(new TimeScale(1, false));
    assertThat(load("timeScale=2.5").timeScale()).isEqualTo(new TimeScale(2.5, false));
    assertThat(load("timeScale=auto").timeScale()).isEqualTo(new TimeScale(1, true));
    assertThatThrownBy(() -> load("timeScale=Auto"))
        .hasMessageContaining("expected auto or a number from 1 to 1000, but found 'Auto'");
    assertThatThrownBy(() -> load("timeScale=0.5")).hasMessageContaining("auto or a number");
  }
}
