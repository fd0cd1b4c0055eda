package io.skymesh.protocols.baseline;

import static io.skymesh.protocols.DirectionalNetworks.arbitraryPlanar;
import static io.skymesh.protocols.DirectionalNetworks.assertDelivered;
import static io.skymesh.protocols.DirectionalNetworks.assertDeliversExactlyWhereConnected;
import static io.skymesh.protocols.DirectionalNetworks.assertDropped;
import static io.skymesh.protocols.DirectionalNetworks.planned;
import static io.skymesh.protocols.DirectionalNetworks.route;
import static io.skymesh.protocols.DirectionalNetworks.shareTopology;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.Plugins;
import io.skymesh.core.DropReason;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.protocols.Layouts;
import io.skymesh.protocols.planar.DcGg;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.protocols.topology.Community;
import io.skymesh.testkit.PacketTrace;
import io.skymesh.testkit.TestNetwork;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BaselinesTest {
  /** From the local minimum 0, the way north is a dead end 197 km from node 5. */
  private static TestNetwork deadEnd(RoutingProtocol protocol) {
    return TestNetwork.directional(protocol)
        .place(0, 0, -5, 40, -50, 128, -5, -40, 60, -50, 100, 0)
        .link(2, 1, 0, 3, 4, 5);
  }

  @Test
  void greedyGivesUpAtALocalMinimum() {
    assertDropped(route(deadEnd(new Greedy()), 2, 5, 99), DropReason.NO_ROUTE, 2, 1, 0);
    assertDelivered(route(deadEnd(new Greedy()), 3, 5, 99), 3, 4, 5);
    assertThat(route(deadEnd(new Greedy()), 3, 5, 1).dropReason()).isEqualTo(DropReason.HOP_LIMIT);
  }

  @Test
  void gfgWalksAWholeDeadEndAndGoafrTurnsAtItsCircle() {
    assertThat(route(deadEnd(new Gfg()), 0, 5, 99).path()).containsExactly(0, 1, 2, 1, 0, 3, 4, 5);
    assertThat(route(deadEnd(new GoafrPlus()), 0, 5, 99).path()).containsExactly(0, 1, 0, 3, 4, 5);
  }

  @Test
  void goafrGoesOnPastTheFirstCloserNodeAfterAHundredThatWereNot() {
    // A chain of 120 nodes leads away from the target; then 121 is closer than 0, and 122 closer
    // still.
    // At 121, p = 1 is not above q / 100 = 1.2, so the face's next edge is taken and not the greedy
    // one.
    double[] xy =
        DoubleStream.concat(
                IntStream.rangeClosed(0, 120)
                    .boxed()
                    .flatMapToDouble(i -> DoubleStream.of(0, 0.5 * i)),
                DoubleStream.of(40, 60, 70, 10, 25, 50, 100, 0))
            .toArray();
    TestNetwork goafr = TestNetwork.directional(new GoafrPlus());
    TestNetwork gfg = TestNetwork.directional(new Gfg());
    for (TestNetwork network : List.of(goafr, gfg)) {
      network
          .place(xy)
          .link(IntStream.rangeClosed(0, 121).toArray())
          .link(121, 122, 124)
          .link(121, 123);
    }
    assertThat(route(goafr, 0, 124, 999).path()).endsWith(120, 121, 123, 121, 122, 124);
    assertThat(route(gfg, 0, 124, 999).path()).endsWith(120, 121, 122, 124);
  }

  @Test
  void gfgDeliversExactlyBetweenConnectedPairsOfPlanarGraphs() {
    for (int seed = 0; seed < 24; seed++) {
      assertDeliversExactlyWhereConnected(
          arbitraryPlanar(new Gfg(), 4 * seed), "arbitrary, seed " + 4 * seed);
      assertDeliversExactlyWhereConnected(
          planned(new Gfg(), Layouts.seeded(seed, 40), new DcGg()), "planned, seed " + seed);
    }
  }

  /** Its authors prove delivery on the Gabriel graph of a unit disk graph. */
  @Test
  void goafrDeliversExactlyBetweenConnectedPairsOfUnitGabrielGraphs() {
    for (int seed = 0; seed < 48; seed += 4) {
      List<Fix> fixes = Layouts.seeded(seed, 50);
      List<Community.Member> members =
          IntStream.range(0, 50).mapToObj(i -> new Community.Member(i, fixes.get(i), 32)).toList();
      TestNetwork network = TestNetwork.directional(new GoafrPlus()).place(fixes);
      new DcGg()
          .connect(new Community(members, new Reach(200_000, 0)))
          .forEach(edge -> network.link(edge.a(), edge.b()));
      assertDeliversExactlyWhereConnected(network, "seed " + seed);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tag", "tag-unaware", "greedy", "gfg", "goafr+"})
  void aDamagedFrameNeverThrowsAndAShortOneIsMalformed(String name) {
    RoutingProtocol protocol = Plugins.of(RoutingProtocol.class).get(name);
    TestNetwork network = shareTopology(deadEnd(protocol)).setHopLimit(99).start();
    Random random = new Random(3);
    byte[] good = network.send(name.equals("greedy") ? 2 : 0, 5).dataFrames().getFirst().bytes();
    for (int i = 0; i < 5_000; i++) {
      byte[] frame = good.clone();
      random.ints(3, 0, frame.length).forEach(at -> frame[at] = (byte) random.nextInt());
      network.node(1).receiveData(0, frame);
      assertThat(
              network
                  .node(1)
                  .receiveData(0, Arrays.copyOf(good, random.nextInt(good.length - 3)))
                  .dropReason())
          .isEqualTo(DropReason.MALFORMED);
    }
    PacketTrace intact = network.node(1).receiveData(0, good);
    assertThat(intact.dropReason()).isNull();
    assertThat(intact.nextHops()).hasSize(1);
    network.assertPacketsAddUp();
  }
}
