package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.api.Plugins;
import io.skymesh.core.BadInputException;
import io.skymesh.core.air.Frame;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.report.GroupResult;
import io.skymesh.report.Report;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Flows to groups in virtual time, on the chain a-b-c-d unless a test places other nodes. */
class GroupRunsTest {
  private static final String OMNI = "radios={link: {kind: omni, range: 200km}}";

  /** 1,000 bytes at 80 kbps are ten packets a second, so each flow has 20 packets. */
  private static final String FLOW = "rate: 80kbps, size: 1000B, start: 1s, stop: 3s}";

  private static final String TO_ALL = "{from: a, group: all, " + FLOW;

  @TempDir Path folder;
  private long floodedFramesHeard;

  static Stream<String> routingsWithRelays() {
    return WireFuzzTest.routingProtocols().filter(name -> !name.equals("direct"));
  }

  private Report run(String... overrides) throws IOException {
    String[] all =
        Stream.concat(Stream.of("duration=5s", "traffic=[" + TO_ALL + "]"), Stream.of(overrides))
            .toArray(String[]::new);
    return new Simulation(
            Fixtures.chain(folder, all),
            frame -> {
              floodedFramesHeard += frame.kind() == Frame.Kind.GROUP ? 1 : 0;
              return frame;
            })
        .finish();
  }

  private static List<String> receivers(GroupResult group) {
    return group.receivers().stream()
        .map(r -> r.node() + " " + r.received() + " of " + r.expected() + " in " + r.meanHops())
        .toList();
  }

  @ParameterizedTest
  @MethodSource("routingsWithRelays")
  void eachMemberGetsEachPacketOnceAndNoneCountsAsUnicast(String name) throws IOException {
    RoutingProtocol protocol = Plugins.of(RoutingProtocol.class).get(name);
    List<String> sets = new ArrayList<>();
    sets.add("network.routing=" + name);
    sets.add("mission={groups: [{address: 239.1.1.1, members: [a, b, d]}]}");
    sets.add("traffic=[" + TO_ALL + ", {from: b, group: 239.1.1.1, " + FLOW + "]");
    if (!protocol.needsDirectionalRadio()) {
      sets.add(OMNI);
    }
    if (name.equals("aerorp")) {
      sets.add("mission.stations=[a]");
    } else if (protocol.usesBackbone()) {
      // This backbone reaches nobody, so the hops are those of the chain.
      sets.add("radios.far={kind: omni, range: 1km}");
      sets.addAll(List.of("network.radio=link", "network.backbone=far"));
    }

    Report report = run(sets.toArray(String[]::new));

    assertThat(report.groups())
        .extracting(g -> g.address() + " " + g.sent() + " " + g.received() + " " + g.expected())
        .containsExactly("198.19.255.255 20 60 60", "239.1.1.1 20 40 40");
    assertThat(receivers(report.groups().getFirst()))
        .containsExactly("b 20 of 20 in 1.0", "c 20 of 20 in 2.0", "d 20 of 20 in 3.0");
    assertThat(receivers(report.groups().getLast()))
        .containsExactly("a 20 of 20 in 1.0", "d 20 of 20 in 2.0");
    assertThat(report.groups().getLast().senders())
        .containsExactly(new GroupResult.Sender("b", 20));
    assertThat(report.groups())
        .flatExtracting(GroupResult::receivers)
        .extracting(GroupResult.Receiver::receivedBytes)
        .containsOnly(20L * (20 + 8 + 1_000));
    assertThat(report.packets().sent() + report.packets().delivered()).isZero();
    assertThat(Fixtures.drops(report)).isEmpty();
    assertThat(report.flows()).isEmpty();
  }

  @Test
  void underDirectNoNodeRelays() throws IOException {
    assertThat(receivers(run(OMNI, "network.routing=direct").groups().getFirst()))
        .containsExactly("b 20 of 20 in 1.0", "c 0 of 20 in null", "d 0 of 20 in null");
  }

  /** Each node sends a packet once, and the three others hear it. */
  @Test
  void nodesThatAllHearEachOtherSendEachPacketOnceAndDeliverItOnce() throws IOException {
    Report report = run(OMNI, "radios.link.range=500km", "network.routing=greedy");
    assertThat(floodedFramesHeard).isEqualTo(20 * 4 * 3);
    assertThat(report.groups().getFirst().receivers())
        .extracting(GroupResult.Receiver::received)
        .containsExactly(20L, 20L, 20L);
  }

  @Test
  void aPacketNeverGoesBackOverTheBeamThatItCameBy() throws IOException {
    run();
    assertThat(floodedFramesHeard).isEqualTo(20 * 3);
  }

  /**
   * Relays b and c cannot hear each other. Each waits for up to 10 ms, and a frame takes about 0.85
   * ms, so at d their frames miss each other with a probability of (1 - 0.085)^2.
   */
  @Test
  void hiddenRelaysOnASharedRadioSeldomCollide() throws IOException {
    Report report =
        run(
            "radios={link: {kind: omni, range: 200km, rate: 10Mbps, mac: csma}}",
            "network.routing=greedy",
            "nodes.1.at={x: 120km, y: 140km, alt: 10km}",
            "nodes.2.at={x: 120km, y: -140km, alt: 10km}",
            "nodes.3.at.x=240km",
            "duration=102s",
            "traffic.0.stop=101s");
    assertThat(report.groups().getFirst().receivers().getLast().deliveryRatio())
        .isCloseTo(0.915 * 0.915, within(0.04));
  }

  /** The link is cut between the tenth packet and the eleventh. */
  @Test
  void aCutCostsOnlyTheReceiversBehindIt() throws IOException {
    Report report = run(OMNI, "network.routing=greedy", "events=[{at: 1999ms, cut: [c, d]}]");
    assertThat(receivers(report.groups().getFirst()))
        .containsExactly("b 20 of 20 in 1.0", "c 20 of 20 in 2.0", "d 10 of 20 in 3.0");
    assertThat(report.groups().getFirst().deliveryRatio()).isEqualTo(50.0 / 60);
    assertThat(Fixtures.drops(report)).isEmpty();
  }

  /** The satellite has only the fallback radio, which carries no floods. */
  @ParameterizedTest
  @CsvSource({
    "internet, gw a b c, greedy",
    "c, gw a b internet, greedy",
    "c, gw a b internet, aerorp"
  })
  void aFloodPassesBetweenTheWireAndTheAir(String sender, String others, String routing)
      throws IOException {
    Scenario scenario =
        SimFolder.load(
            folder,
            GroundRunsTest.CHAIN,
            GroundRunsTest.FALLBACK,
            "network.routing=" + routing,
            "duration=5s",
            "traffic=[{from: " + sender + ", group: all, " + FLOW + "]");
    List<GroupResult.Receiver> receivers =
        new Simulation(scenario).finish().groups().getFirst().receivers();
    assertThat(receivers).extracting(GroupResult.Receiver::node).containsOnly(others.split(" "));
    assertThat(receivers).extracting(GroupResult.Receiver::received).containsOnly(20L);
  }

  @Test
  void aMemberExpectsNothingWhileItIsStopped() throws IOException {
    Report report = run(OMNI, "network.routing=greedy", "events=[{at: 1500ms, stop: c, for: 1s}]");
    assertThat(receivers(report.groups().getFirst()))
        .containsExactly("b 20 of 20 in 1.0", "c 10 of 10 in 2.0", "d 10 of 20 in 3.0");
  }

  @Test
  void unicastBesideAGroupKeepsItsOwnCounts() throws IOException {
    Report report = run("traffic=[" + TO_ALL + ", {from: a, to: d, " + FLOW + "]");
    Fixtures.assertAddsUp(report);
    assertThat(List.of(report.packets().sent(), report.packets().delivered())).containsOnly(20L);
    assertThat(report.groups().getFirst().received()).isEqualTo(60);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "network={routing: greedy, ipv6: true, mtu: 1279B} | needs an mtu of at least 1280B",
        "network={routing: greedy, minTtl: 256} | from 1 to 255",
        "network={routing: external} | floods nothing"
      })
  void badInputNamesItsCause(String network, String cause) {
    assertThatThrownBy(() -> Fixtures.chain(folder, OMNI, "traffic=[" + TO_ALL + "]", network))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
