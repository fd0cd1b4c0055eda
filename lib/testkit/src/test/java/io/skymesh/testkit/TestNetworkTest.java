package io.skymesh.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.BadInputException;
import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The kit must catch faulty routers, so most of these tests give it one. */
class TestNetworkTest {
  private static final Key<Long> WAIT =
      Key.of("wait", ValueType.timeNs("0s", "1h"), "1s", "A time.");

  /** What a router does with a packet, whether it is its own or has arrived. */
  private interface Rule {
    void apply(RouterContext node, Packet packet);
  }

  private record Scripted(boolean broadcastsData, Rule rule) implements RoutingProtocol {
    @Override
    public String name() {
      return "scripted";
    }

    @Override
    public List<Key<?>> keys() {
      return List.of(WAIT);
    }

    @Override
    public Router newRouter(RouterContext node) {
      return new Router() {
        @Override
        public void onSend(int destination, Packet payload) {
          rule.apply(node, payload);
        }

        @Override
        public void onData(int from, Packet frame) {
          rule.apply(node, frame);
        }

        @Override
        public void onReturned(int nextHop, Packet frame) {
          node.drop(frame, DropReason.NO_LINK);
        }
      };
    }
  }

  private static TestNetwork row(Rule rule) {
    return TestNetwork.omni(new Scripted(false, rule)).placeInRow(3);
  }

  private static void toNode2(RouterContext node, Packet packet) {
    if (node.address() == 2) {
      node.deliver(packet);
    } else {
      node.transmit(node.address() + 1, packet);
    }
  }

  @Test
  void aHopTakesAMillisecondAndALossHasItsReason() {
    TestNetwork network = row(TestNetworkTest::toNode2).start();
    assertThat(network.send(0, 2).runUntil(0.001999).assertPacketsAddUp().deliveries()).isEmpty();
    assertThat(network.runUntil(0.002).deliveries()).containsExactly(2);
    assertThat(network.cut(1, 2).trace(0, 2).dropReason()).isEqualTo(DropReason.LINK_CUT);
    assertThat(network.link(1, 2).trace(0, 2).path()).containsExactly(0, 1, 2);
    network.node(2).setVelocity(1, 0);
    assertThat(network.runFor(19.9).trace(0, 2).isDelivered()).as("at 99.9 km").isTrue();
    assertThat(network.trace(0, 2).dropReason()).isEqualTo(DropReason.OUT_OF_RANGE);
    assertThat(network.setAcknowledgements(true).trace(0, 2).dropReason())
        .isEqualTo(DropReason.NO_LINK);
    assertThat(network.stop(1).trace(0, 2).dropReason()).isEqualTo(DropReason.NODE_DOWN);
    network.assertPacketsAddUp();
  }

  @Test
  void aLostOrDuplicatedPacketDoesNotAddUp() {
    assertThatThrownBy(() -> row((_, _) -> {}).start().send(1, 2).assertPacketsAddUp())
        .hasMessageContaining("node 1 do not add up");
    Rule twice =
        (node, packet) -> {
          toNode2(node, packet);
          node.drop(packet, DropReason.NO_ROUTE);
        };
    assertThatThrownBy(() -> row(twice).start().send(0, 2).assertPacketsAddUp())
        .hasMessageContaining("handed 1, but has transmitted 1, delivered 0, dropped 1");
  }

  @Test
  void aWrongDeliveryOrAnEndlessLoopFailsTheTest() {
    assertThatThrownBy(() -> row(TestNetworkTest::toNode2).start().trace(0, 1))
        .hasMessage("node 2 delivered a packet that is for node 1");
    assertThatThrownBy(
            () ->
                row((node, packet) -> toNode2(node, packet.withBytes(new byte[] {9})))
                    .start()
                    .trace(0, 2))
        .hasMessage("node 2 delivered the payload 09, but 010203 was sent");
    assertThatThrownBy(
            () ->
                row((node, packet) -> node.transmit(1 - node.address(), packet))
                    .start()
                    .trace(0, 2))
        .hasMessageContaining("still on the air");
    assertThatThrownBy(() -> row((node, _) -> spin(node)).start().trace(0, 2))
        .hasMessageContaining("time stands still");
  }

  private static void spin(RouterContext node) {
    node.schedule(0, () -> spin(node));
  }

  @Test
  void settingsAreCheckedAsInAScenario() {
    assertThat(row(TestNetworkTest::toNode2).set("wait", "2min").node(0).context().option(WAIT))
        .isEqualTo(120_000_000_000L);
    assertThatThrownBy(() -> row(TestNetworkTest::toNode2).set("wiat", "2s").start())
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("wiat", "wait");
    assertThatThrownBy(() -> row(TestNetworkTest::toNode2).set("wait", 2).start())
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> row(TestNetworkTest::toNode2).start().set("wait", "2s"))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void theChannelOfADirectionalNetworkKnowsTheFewestHops() {
    Rule guided =
        (node, packet) -> {
          if (node.address() == 3) {
            node.deliver(packet);
          } else {
            node.transmitTowards(3, packet);
          }
        };
    TestNetwork network =
        TestNetwork.directional(new Scripted(false, guided))
            .placeInRow(5)
            .link(0, 1, 2, 3, 4, 0)
            .start();
    assertThat(network.trace(0, 3).path()).containsExactly(0, 4, 3);
    assertThat(network.cut(3, 4).trace(0, 3).path()).containsExactly(0, 1, 2, 3);
    assertThat(network.cut(2, 3).trace(0, 3).dropReason()).isEqualTo(DropReason.NO_ROUTE);
  }

  /** Floods towards node 3, which nodes 1 and 2 both reach. */
  private static TestNetwork flooding(boolean declared, boolean countsDuplicates) {
    Set<List<Integer>> seen = new HashSet<>();
    Rule flood =
        (node, packet) -> {
          if (node.address() == 3) {
            node.deliver(packet);
          } else if (seen.add(List.of(node.address(), packet.trace().flow()))) {
            node.transmit(RouterContext.BROADCAST, packet);
          } else if (countsDuplicates) {
            node.dropDuplicate(packet);
          }
        };
    return TestNetwork.omni(new Scripted(declared, flood))
        .place(0, 0, 70, 60, 70, -60, 140, 0)
        .start();
  }

  @Test
  void aFloodedPacketEndsOnceHoweverManyCopiesItHas() {
    TestNetwork network = flooding(true, true);
    assertThat(network.trace(0, 3).path()).containsExactly(0, 1, 3);
    assertThat(network.cut(1, 3).trace(0, 3).path()).containsExactly(0, 2, 3);
    assertThat(network.drops()).isEmpty();
    assertThat(network.cut(2, 3).trace(0, 3).dropReason()).isEqualTo(DropReason.NO_ROUTE);
    assertThat(network.deliveries()).containsExactly(3, 3);
    assertThat(network.assertPacketsAddUp().drops()).containsExactly(DropReason.NO_ROUTE);
  }

  @Test
  void aFloodMustBeDeclaredAndMustAccountForEveryCopy() {
    assertThatThrownBy(() -> flooding(false, true).send(0, 3))
        .hasMessageContaining("broadcastsData");
    assertThatThrownBy(() -> flooding(true, false).send(0, 3).runFor(1).assertPacketsAddUp())
        .hasMessageContaining("node 0 do not add up");
  }
}
