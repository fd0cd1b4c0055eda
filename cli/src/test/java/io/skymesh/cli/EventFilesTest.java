package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.Json;
import io.skymesh.core.Text;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.runtime.why.FinishedRun;
import io.skymesh.runtime.why.PacketStory;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The event files of runs in {@code sim}, and what {@code why} makes of their folders. */
class EventFilesTest {
  /**
   * Aircraft that move fast enough to change their links, with more traffic than some can carry.
   */
  private static final String FLEET =
      """
      duration: 12s
      warmup: 2s
      radios:
        air: {kind: omni, range: 40km, rate: 300kbps, ber: 1e-5, queue: 5}
      nodes:
        - {generate: random-waypoint, count: 12, area: {width: 100km, height: 100km}, speed: 3000m/s, alt: 5km}
        - {id: leaver, at: {x: 0km, y: 0km, alt: 5km}}
      network: {routing: aodv}
      traffic: [{pairs: 12, rate: 40kbps, size: 500B}]
      events:
        - {at: 6s, stop: leaver, for: 150ms}
        - {at: 8s, jam: {x: 10km, y: 10km}, radius: 25km, for: 2s}
      """;

  private static final String DIRECTIONAL =
      "radios={air: {kind: directional, range: 45km, rate: 300kbps, ber: 1e-5, queue: 5,"
          + " acquisition: 200ms}, adsb: {kind: omni, range: 70km}}";

  /** The aircraft b flies straight up from 1 km above a, at 1 km/s. */
  private static final String CLIMB =
      """
      duration: 20s
      radios:
        air: {kind: omni, range: 13500m, rate: 1Mbps}
      nodes:
        - {id: a, at: {lat: 0, lon: 0, alt: 0m}}
        - id: b
          waypoints:
            - {time: 0s, at: {lat: 0, lon: 0, alt: 1km}}
            - {time: 20s, at: {lat: 0, lon: 0, alt: 21km}}
      network: {routing: direct}
      traffic: [{from: a, to: b, rate: 8kbps, size: 1000B}]
      events: [{at: 3s, cut: [a, b], for: 20ms}, {at: 5s, stop: b, for: 1s}]
      """;

  @TempDir Path folder;

  static Stream<List<String>> networks() {
    return Stream.of(
        List.of("shards=3"),
        List.of("radios.air.mac=csma"),
        List.of("radios.air.mac=tdma", "network.routing=olsr"),
        List.of("network.routing=aerorp", "network.resequence=300ms"),
        List.of("network.routing=kimononet", "radios.air.mac=csma"),
        List.of(DIRECTIONAL, "network.routing=tag", "shards=2"));
  }

  private Path run(String yaml, String... overrides) throws IOException {
    return SimFolder.run(folder, SimFolder.load(folder, yaml, overrides));
  }

  private static PacketStory story(Path run, Predicate<Map<String, String>> which)
      throws IOException {
    Map<String, String> row =
        new EventFiles(run).rows("packets").stream().filter(which).findFirst().orElseThrow();
    return PacketStory.of(
        new FinishedRun(run), Long.parseLong(row.get("packet")), Progress.silent());
  }

  private static String story(Path run, String outcome) throws IOException {
    return PacketAnswer.text(story(run, row -> row.get("outcome").equals(outcome)));
  }

  @ParameterizedTest
  @MethodSource("networks")
  void theFilesAddUpToTheReportAndChangeNothingInIt(List<String> overrides) throws IOException {
    Scenario scenario = SimFolder.load(folder, FLEET, overrides.toArray(String[]::new));
    EventFiles files = new EventFiles(SimFolder.run(folder, scenario));
    Report report = files.assertAddUpToTheReport();
    assertThat(Json.pretty(report)).isEqualTo(Json.pretty(new Simulation(scenario).finish()));
    assertThat(Fixtures.drops(report)).hasSizeGreaterThan(1);

    Map<String, List<Map<String, String>>> arrivals =
        files.rows("hops").stream()
            .filter(hop -> hop.get("outcome").equals("delivered"))
            .collect(Collectors.groupingBy(hop -> hop.get("packet")));
    for (Map<String, String> packet : files.rows("packets")) {
      if (packet.get("outcome").equals("delivered")) {
        String at = packet.get("from");
        for (Map<String, String> hop : arrivals.get(packet.get("packet"))) {
          assertThat(hop.get("from")).isEqualTo(at);
          at = hop.get("to");
        }
        assertThat(at).isEqualTo(packet.get("to"));
      }
      if (packet.get("outcome").matches("delivered|in_flight")) {
        assertThat(arrivals.getOrDefault(packet.get("packet"), List.of()))
            .hasSize(Integer.parseInt(packet.get("hops")));
      }
    }
    for (String outcome :
        files.rows("packets").stream().map(row -> row.get("outcome")).distinct().toList()) {
      PacketStory story = story(files.folder(), row -> row.get("outcome").equals(outcome));
      assertThat(story.explanation()).as(outcome).isNotEmpty();
      assertThat(PacketAnswer.text(story)).contains(outcome).doesNotContain("NaN", "null");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "shards=1",
        DIRECTIONAL,
        "events=[{at: 1300ms, outage: '*', rate: 0.2, slot: 300ms, for: 5s}]",
        "radios={air: {kind: omni, budget: {power: 30dBm, frequency: 914MHz, threshold: -94dBm}}}"
      })
  void aFinishedRunIsExplainedAsItWasLiveAndItsLinksAgree(String radios) throws IOException {
    Scenario scenario = SimFolder.load(folder, FLEET, radios);
    Path run = SimFolder.run(folder, scenario);
    List<Map<String, String>> links = new EventFiles(run).rows("links");
    assertThat(links)
        .map(row -> EventFiles.number(row, "time_s"))
        .isSorted()
        .hasSizeGreaterThan(30);
    Simulation live = new Simulation(scenario);
    FinishedRun finished = new FinishedRun(run);
    List<String> ids = scenario.ids();
    for (long timeNs = 0; timeNs < 12 * Nanos.SECOND; timeNs += 87 * Nanos.MILLISECOND) {
      live.runUntil(timeNs + 1);
      Set<String> recorded = new HashSet<>();
      for (Map<String, String> row : links) {
        if (EventFiles.number(row, "time_s") <= timeNs / 1e9) {
          String out = row.get("radio") + row.get("a") + ">" + row.get("b");
          String back = row.get("radio") + row.get("b") + ">" + row.get("a");
          recorded.removeAll(List.of(out, back));
          recorded.addAll(
              switch (row.get("reason")) {
                case "only_a_to_b" -> List.of(out);
                case "only_b_to_a" -> List.of(back);
                default -> row.get("state").equals("up") ? List.of(out, back) : List.<String>of();
              });
        }
      }
      Set<String> up = new HashSet<>();
      for (String a : ids) {
        ids.stream()
            .filter(b -> !b.equals(a))
            .forEach(
                b ->
                    live.explain(a, b).radios().stream()
                        .filter(Explanation.Radio::up)
                        .forEach(radio -> up.add(radio.name() + a + ">" + b)));
      }
      assertThat(recorded).as("at %d ns", timeNs).isEqualTo(up);
      if (timeNs % 23 == 0) {
        assertThat(
                finished.explain(
                    "leaver", ids.getFirst(), timeNs, Progress.silent(), warning -> fail(warning)))
            .isEqualTo(live.explain("leaver", ids.getFirst()));
      }
    }
  }

  @Test
  void eachChangeOfALinkHasItsInstantAndItsReason() throws IOException {
    List<Map<String, String>> links = new EventFiles(run(CLIMB)).rows("links");
    assertThat(links)
        .map(
            row ->
                Text.format(
                    "%.6f %s %s",
                    EventFiles.number(row, "time_s"), row.get("state"), row.get("reason")))
        .containsExactly(
            "0.000000 up in_reach",
            "3.000000 down link_cut",
            "3.020000 up in_reach",
            "5.000000 down node_down",
            "6.000000 up in_reach",
            "12.500000 down out_of_range");
  }

  @Test
  void aPacketOnTheAirHasNotTakenThatHopYet() throws IOException {
    // A frame takes over 8 s at this rate, so the second is on the air when the run ends.
    Path run = run(CLIMB, "radios.air.rate=1kbps", "duration=12s", "events=[]");
    assertThat(new EventFiles(run).rows("packets"))
        .filteredOn(row -> row.get("outcome").equals("in_flight"))
        .hasSize(11)
        .allMatch(row -> row.get("hops").equals("0") && row.get("node").equals("a"));
  }

  @Test
  void aStoryGivesTheNumbersBehindItsEnd() throws IOException {
    Path run = run(CLIMB, "radios.air.ber=1e-4", "events.0.for=1s");
    PacketStory lost = story(run, row -> row.get("outcome").equals("out_of_range"));
    assertThat(lost.hadPath()).isFalse();
    assertThat(PacketAnswer.text(lost))
        .contains(Text.format("%.3f km apart, and the range is 13.500 km", 1 + lost.sentS()));
    long bytes = lost.transmissions().getFirst().frameBytes();
    assertThat(story(run, "bit_error"))
        .contains(Text.format("probability of %.1f%%", 100 * (1 - Math.pow(1 - 1e-4, 8 * bytes))));
    assertThat(story(run, "link_cut")).contains("From 3 s to 4 s, a fault of this link loses 100%");
    assertThat(story(run, "node_down")).contains("b is absent");
  }

  @Test
  void aRouterThatHadNoWayIsShownWithItsNeighbours() throws IOException {
    Path run =
        SimFolder.run(
            folder,
            Fixtures.chain(folder, "network.routing=greedy", "events=[{at: 1s, cut: [c, d]}]"));
    assertThat(story(run, "no_route"))
        .contains(
            "dropped as no_route at c",
            "hop 2 at",
            "b > c on link",
            "links to these nodes",
            "to d, at 1.000000 s: link_cut",
            "no path led from c to d");
  }

  @Test
  void aQuestionThatTheFolderCannotAnswerSaysWhy() throws IOException {
    Path run = run(CLIMB);
    FinishedRun finished = new FinishedRun(run);
    Progress silent = Progress.silent();
    assertThatThrownBy(() -> PacketStory.of(finished, 170, silent))
        .hasMessageContaining("no packet 170");
    assertThatThrownBy(() -> finished.explain("a", "b", 21 * Nanos.SECOND, silent, null))
        .hasMessageContaining("lasted 20 s");
    assertThatThrownBy(() -> new FinishedRun(folder)).hasMessageContaining("no report.json");
    Files.delete(run.resolve("packets.csv.gz"));
    assertThatThrownBy(() -> PacketStory.of(finished, 0, silent)).hasMessageContaining("--events");
    assertThat(finished.explain("a", "b", 20 * Nanos.SECOND, silent, null).distanceM())
        .isCloseTo(21_000, within(0.01));
  }
}
