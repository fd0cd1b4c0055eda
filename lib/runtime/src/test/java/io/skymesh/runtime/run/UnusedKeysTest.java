package io.skymesh.runtime.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.skymesh.api.Plugins;
import io.skymesh.core.Json;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A key that has no effect gets a warning. Runs with and without the key show that it has none. */
class UnusedKeysTest {
  private static final String CHAIN =
      """
      duration: 4s
      radios:
        air: {kind: omni, range: 150km}
      nodes:
        - {id: a, at: {lat: 39, lon: -96, alt: 10km}}
        - {id: b, at: {lat: 40, lon: -96, alt: 10km}}
        - {id: c, at: {lat: 41, lon: -96, alt: 10km}}
      network: {routing: aodv, radio: air}
      traffic:
        - {from: a, to: c, rate: 8kbps, size: 100B}
      """;

  private static final String TAG =
      "radios.link={kind: directional, range: 150km};network={routing: tag}";

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void writeScenario() throws IOException {
    file = Files.writeString(folder.resolve("s.yaml"), CHAIN);
    Files.writeString(
        folder.resolve("t.csv"), "id,time,lat,lon,alt_m\np,0,39,-95,9000\np,9,39,-95,9000\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          TAG|network.backbone=air|routing 'tag' uses no backbone
          TAG|mission={stations: a}|routing 'tag' uses no mission plan
          TAG|network.topology.avoidWeather=false|no 'weather'
          TAG|radios.air.overhear=true|only position reports
          TAG|radios.air.queueing=priority|only position reports
          TAG;nodes.0.terminals=2;nodes.1.terminals=2;nodes.2.terminals=2|radios.link.terminals=1|of its own
          |network.options.olsr={hello: 1s}|routing is 'aodv'
          |radios.air.csma={cwMin: 3}|mac is 'ideal'
          |radios.spare={kind: omni}|'spare' carries neither data nor position reports
          |network.location=learned|never asks where
          |network.staleness=5s|never asks where
          |network.mtu=576B|does not limit 'traffic'
          |radios.air.overhear=true|ignores frames for other nodes
          |traffic.0.dscp=46|'queueing: priority'
          |traffic.0.stop=5s|the run ends earlier, at 4 s
          |traffic.1={from: [c], to: c}|makes no flow
          |traffic.0.redraw=1s|only 'pairs' and 'pick' are drawn
          traffic.0={pairs: 2}|traffic.0.redraw=4s|before the first redraw
          traffic.0={pairs: 1, pattern: request-response, response: 99B}|traffic.0.responsePacket=100B|fits one packet
          |nodes.0.freeze=1s|stands still
          |timeScale=5|virtual time
          |transport=unicast|no sockets
          |shards=2|one process
          |network.ipv6=false|no real applications
          |network.minTtl=9|no 'traffic' is for a group
          |maxDuration=9s|until-stopped
          |network.offloads=true|less than 1 Gbit/s
          radios.air.rate=1Gbps|network.offloads=false|no real applications
          |origin={lat: 1, lon: 2}|no position is measured from it
          |events.0={at: 1s, outage: a, except: a, rate: 1}|spares every node
          events.0={at: 1s, outage: a, rate: 1}|events.0.except=b|names none of these nodes
          events.0={at: 1s, cut: [a, b]}|events.0.for=9s|the run ends earlier
          radios.air.mac=csma|nodes.0.slots=3|time slots
          radios.air.mac=tdma;radios.air.tdma.slot=9ms|network.mtu=9000B|does not limit
          radios.air.queue=0|radios.air.queueing=priority|no frame waits
          network.routing=direct|network.hopLimit=1|does not count hops
          network.routing=gpsr|network.options.gpsr.peers=0|list no neighbours
          network.routing=aerorp|network.options.aerorp.linkUpdates=1s|no 'stations'
          network.routing=aerorp;mission.stations=c|network.options.aerorp.flightPlan=true|send no updates
          network.routing=mesh-in-the-sky;network.options.mesh-in-the-sky.buffer=false|network.options.mesh-in-the-sky.hold=1s|'buffer' is false
          transfers.0={from: a, to: b, size: 9kB}|transfers.0.strength=4|sends no parity
          transfers.0={from: a, to: b, size: 9kB}|transfers.0.reorder=0s|never waits
          nodes.3={tracks: t.csv}|nodes.3.speed=10m/s|the files have the format
          nodes.3={generate: gauss-markov, count: 1, speed: 9m/s, area: {width: 1km, height: 1km}}|nodes.3.pitch=9deg|fly level
          radios.spare={kind: omni}|nodes.0.ranges.spare=1km|'spare' carries neither
          radios.spare={kind: omni}|events.0={at: 0s, cut: [a, b], radio: spare}|'spare' carries neither
          radios.spare={kind: directional}|nodes.0.terminals=1|no directional radio
          nodes.3={id: d, at: {lat: 39, lon: -95}, radios: []}|events.0={at: 0s, cut: [a, d]}|share no radio
          """)
  void anUnusedKeyIsNamedWithItsReasonAndChangesNothing(String given, String key, String reason)
      throws IOException {
    String setUp = given == null ? "seed=1" : given.replace("TAG", TAG);
    Scenario without = load(setUp);
    Scenario with = load(setUp + ";" + key);
    List<String> added = new ArrayList<>(warnings(with, "sim"));
    added.removeAll(warnings(without, "sim"));
    assertThat(added)
        .singleElement()
        .asString()
        .startsWith("--set " + key + ": " + key.split("=", 2)[0] + ": has no effect: ")
        .contains(reason);
    assertThat(results(with)).isEqualTo(results(without));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          local|timeScale=5;transport=unicast;shards=2;network.mtu=576B;origin={lat: 1, lon: 2}
          sim|origin={lat: 1, lon: 2};nodes.0.at={x: 0m, y: 0m}
          sim|origin={lat: 1, lon: 2};nodes.3={generate: orbit, count: 1, radius: 1km, speed: 9m/s}
          sim|radios.air.mac=tdma;nodes.0.slots=3;network.mtu=9000B;traffic.0.dscp=46
          sim|network.routing=aerorp;mission.stations=c;radios.air.overhear=false;network.staleness=1s
          sim|transfers.0={from: a, to: b, size: 9kB, mode: quasi-reliable, strength: 4, reorder: 0s};network.mtu=576B
          sim|traffic.0.stop=4s;events.0={at: 1s, stop: b, for: 3s}
          netns|network.routing=external;radios.second={kind: omni};network.mtu=576B;traffic.0.dscp=46
          """)
  void aKeyThatHasAnEffectGetsNoWarning(String runtime, String overrides) {
    assertThat(warnings(load(overrides), runtime)).isEmpty();
  }

  static Stream<String> protocols() {
    return Plugins.of(RoutingProtocol.class).names().stream();
  }

  /** Holds each protocol to what it declares. The destination is two hops away. */
  @ParameterizedTest
  @MethodSource("protocols")
  void aProtocolIgnoresTheKeysThatItIsWarnedOf(String routing) throws IOException {
    boolean directional = Plugins.of(RoutingProtocol.class).get(routing).needsDirectionalRadio();
    String setUp =
        (directional ? TAG + ";" : "")
            + "duration=20s;radios.air.ber=1e-5;network.routing="
            + routing;
    ObjectNode plain = results(load(setUp));
    for (String key :
        List.of(
            "network.hopLimit=1",
            "network.location=learned",
            "network.mtu=576B",
            "traffic.0.dscp=46",
            "radios.air.overhear=true")) {
      Scenario changed = load(setUp + ";" + key);
      boolean warned = !warnings(changed, "sim").isEmpty();
      if (warned || key.contains("hopLimit") || key.contains("location")) {
        assertThat(results(changed).equals(plain)).as("%s changes nothing", key).isEqualTo(warned);
      }
    }
  }

  @Test
  void aWarningHasTheFileAndLineAndCanBeAllowed() throws IOException {
    Files.writeString(file, CHAIN + "mission: {stations: a}\nevents: [{at: 4s, stop: a}]\n");
    String late = file + ":12: events.0: has no effect: it never happens, as the run ends at 4 s";
    assertThat(load("seed=1").warnings())
        .containsExactly(
            file + ":11: mission: has no effect: routing 'aodv' uses no mission plan", late);
    assertThat(load("allowUnused=[mission]").warnings()).containsExactly(late);
    assertThat(load("allowUnused=[mission, events, misson]").warnings())
        .singleElement()
        .asString()
        .contains("has no key 'misson'");
    assertThat(load("allowUnused=[mission, events];mission.relays=b").warnings())
        .singleElement()
        .asString()
        .startsWith("--set mission.relays=b: mission.relays: has no effect");
  }

  @Test
  void aSweepWarnsOnceOfAKeyThatHasAnEffectInNoCase() throws IOException {
    Files.writeString(
        file,
        CHAIN.replace("radio: air}", "options: {aodv: {retries: 1}, dsdv: {misses: 2}}}")
            + "mission: {stations: a}\n");
    CaseWarnings warnings = new CaseWarnings("sim");
    for (String routing : List.of("olsr", "aodv", "aerorp")) {
      for (String value : List.of("1", "2")) {
        warnings.check(
            load(
                "network.routing=%s;network.options.aodv.hello=%ss;network.options.dsdv.update=%ss;shards=%s"
                    .formatted(routing, value, value, value)));
      }
    }
    assertThat(warnings.list())
        .map(warning -> warning.split(": ", -1)[1])
        .containsExactlyInAnyOrder("network.options.dsdv", "network.options.dsdv.update", "shards");
  }

  private Scenario load(String overrides) {
    return Scenarios.load(file, List.of(overrides.split(";", -1)));
  }

  private static List<String> warnings(Scenario scenario, String runtime) {
    return Stream.concat(
            scenario.warnings().stream(), RuntimeCheck.check(scenario, runtime).stream())
        .toList();
  }

  /** The report, without the settings that it repeats. */
  private static ObjectNode results(Scenario scenario) throws IOException {
    return Json.read(Json.compact(new Simulation(scenario).finish()), ObjectNode.class)
        .remove(List.of("location", "stalenessS"));
  }
}
