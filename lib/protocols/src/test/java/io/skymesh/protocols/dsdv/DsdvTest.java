package io.skymesh.protocols.dsdv;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.testkit.TestNetwork;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Node 1 has the router where only one is started. */
class DsdvTest {
  /** Three nodes in a row, of which none has been started. */
  private static TestNetwork row() {
    return TestNetwork.omni(new Dsdv()).placeInRow(3);
  }

  private static void receive(TestNetwork network, int from, int destination, int seq, int hops) {
    network
        .node(1)
        .receiveControl(
            from,
            RouteAdvertisement.bytes(List.of(new RouteAdvertisement(destination, seq, hops))));
    network.runFor(0.02);
  }

  private static List<RouteAdvertisement> advertised(TestNetwork network, int about) {
    return network.controlFrames(1).stream()
        .flatMap(frame -> RouteAdvertisement.read(frame.bytes()).stream())
        .filter(route -> route.destination() == about)
        .toList();
  }

  @Test
  void dumpsItsTableEveryPeriodWithANewEvenNumber() {
    assertThat(advertised(row().start(1).runUntil(50), 1))
        .extracting(RouteAdvertisement::seq)
        .containsExactly(2, 4, 6, 8);
  }

  @ParameterizedTest
  @CsvSource({"12,9,0", "10,2,0", "10,3,2", "8,0,2"})
  void aRouteGivesWayToANewerNumberOrFewerHops(int seq, int hops, int next) {
    TestNetwork network = row().start(1).runUntil(2);
    receive(network, 2, 9, 10, 3);
    receive(network, 0, 9, seq, hops);
    assertThat(network.trace(1, 9).nextHops()).containsExactly(next);
  }

  @Test
  void aBrokenRouteGetsAnOddNumberThatOnlyANewerOneHeals() {
    TestNetwork network = row().start(1).runUntil(2);
    receive(network, 2, 9, 10, 3);
    network.runFor(2).node(1).router().onLinkFailure(2);
    assertThat(advertised(network.runFor(0.11), 9))
        .containsExactly(
            new RouteAdvertisement(9, 10, 4),
            new RouteAdvertisement(9, 11, RouteAdvertisement.INFINITE_METRIC));
    receive(network, 0, 9, 10, 1);
    assertThat(network.trace(1, 9).nextHops()).isEmpty();
    receive(network, 0, 9, 12, 7);
    assertThat(network.trace(1, 9).nextHops()).containsExactly(0);
  }

  @Test
  void aNeighbourThatIsSilentForThreePeriodsIsLost() {
    TestNetwork network = row().start(1).runUntil(2);
    receive(network, 2, 9, 10, 3);
    assertThat(network.runUntil(45).trace(1, 9).nextHops()).containsExactly(2);
    assertThat(network.runUntil(62).trace(1, 9).nextHops()).isEmpty();
  }

  @Test
  void itOutbidsANumberOfItsOwnThatItHasNotReached() {
    TestNetwork network = row().start(1).runUntil(2);
    receive(network, 2, 1, 41, RouteAdvertisement.INFINITE_METRIC);
    assertThat(advertised(network.runFor(1), 1).getLast())
        .isEqualTo(new RouteAdvertisement(1, 42, 0));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itLearnsToWaitForTheBetterRouteThatComesLater(boolean settling) {
    TestNetwork network = row().set("settling", settling).start(1).runUntil(2);
    for (int seq = 2; seq <= 40; seq += 2) {
      network.clearHistory();
      receive(network, 0, 9, seq, 5);
      assertThat(network.trace(1, 9).nextHops())
          .as("the newest is used at once")
          .containsExactly(0);
      receive(network.runFor(2), 2, 9, seq, 1);
      network.runFor(11);
    }
    assertThat(advertised(network, 9).contains(new RouteAdvertisement(9, 40, 6)))
        .isEqualTo(!settling);
    assertThat(advertised(network, 9)).contains(new RouteAdvertisement(9, 40, 2));
  }
}
