package io.skymesh.protocols.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.Plugins;
import io.skymesh.core.DropReason;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.protocols.Layouts;
import io.skymesh.protocols.TestNet;
import io.skymesh.protocols.TestNet.Journey;
import io.skymesh.protocols.planar.DcGg;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.protocols.topology.Community;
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
  private static TestNet deadEnd() {
    return TestNet.place(0, 0, -5, 40, -50, 128, -5, -40, 60, -50, 100, 0).chain(2, 1, 0, 3, 4, 5);
  }

  @Test
  void greedyGivesUpAtALocalMinimum() {
    assertThat(deadEnd().send(new Greedy(), 2, 5, 99))
        .isEqualTo(new Journey(List.of(2, 1, 0), DropReason.NO_ROUTE));
    assertThat(deadEnd().send(new Greedy(), 3, 5, 99))
        .isEqualTo(new Journey(List.of(3, 4, 5), null));
    assertThat(deadEnd().send(new Greedy(), 3, 5, 1).dropped()).isEqualTo(DropReason.HOP_LIMIT);
  }

  @Test
  void gfgWalksAWholeDeadEndAndGoafrTurnsAtItsCircle() {
    assertThat(deadEnd().send(new Gfg(), 0, 5, 99).path()).containsExactly(0, 1, 2, 1, 0, 3, 4, 5);
    assertThat(deadEnd().send(new GoafrPlus(), 0, 5, 99).path()).containsExactly(0, 1, 0, 3, 4, 5);
  }

  @Test
  void goafrGoesOnPastTheFirstCloserNodeAfterAHundredThatWereNot() {
    // A chain of 120 nodes leads away from the target; then 121 is closer than 0, and 122 closer
    // still.
    // At 121, p = 1 is not above q / 100 = 1.2, so the face's next edge is taken and not the greedy
    // one.
    TestNet branch =
        TestNet.place(
            DoubleStream.concat(
                    IntStream.rangeClosed(0, 120)
                        .boxed()
                        .flatMapToDouble(i -> DoubleStream.of(0, 0.5 * i)),
                    DoubleStream.of(40, 60, 70, 10, 25, 50, 100, 0))
                .toArray());
    branch.chain(IntStream.rangeClosed(0, 121).toArray()).chain(121, 122, 124).chain(121, 123);
    assertThat(branch.send(new GoafrPlus(), 0, 124, 999).path())
        .endsWith(120, 121, 123, 121, 122, 124);
    assertThat(branch.send(new Gfg(), 0, 124, 999).path()).endsWith(120, 121, 122, 124);
  }

  @Test
  void gfgDeliversExactlyBetweenJoinedPairsOfPlanarGraphs() {
    for (int seed = 0; seed < 24; seed++) {
      Layouts.arbitraryPlanar(4 * seed).assertDeliversExactlyWhereJoined(new Gfg(), 4 * seed);
      TestNet.planned(Layouts.seeded(seed, 40), new DcGg())
          .assertDeliversExactlyWhereJoined(new Gfg(), seed);
    }
  }

  /** Its authors prove delivery on the Gabriel graph of a unit disk graph. */
  @Test
  void goafrDeliversExactlyBetweenJoinedPairsOfUnitGabrielGraphs() {
    for (int seed = 0; seed < 48; seed += 4) {
      List<Fix> fixes = Layouts.seeded(seed, 50);
      List<Community.Member> members =
          IntStream.range(0, 50).mapToObj(i -> new Community.Member(i, fixes.get(i), 32)).toList();
      TestNet net = new TestNet(fixes);
      new DcGg()
          .connect(new Community(members, new Reach(200_000, 0)))
          .forEach(edge -> net.chain(edge.a(), edge.b()));
      net.assertDeliversExactlyWhereJoined(new GoafrPlus(), seed);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tag", "tag-unaware", "greedy", "gfg", "goafr+"})
  void aDamagedFrameNeverThrowsAndAShortOneIsMalformed(String name) {
    RoutingProtocol protocol = Plugins.of(RoutingProtocol.class).get(name);
    TestNet net = deadEnd().known();
    Random random = new Random(3);
    byte[] good = net.firstFrame(protocol, name.equals("greedy") ? 2 : 0, 5);
    for (int i = 0; i < 5_000; i++) {
      byte[] frame = good.clone();
      random.ints(3, 0, frame.length).forEach(at -> frame[at] = (byte) random.nextInt());
      net.inject(protocol, 0, 1, frame);
      assertThat(net.inject(protocol, 0, 1, Arrays.copyOf(good, random.nextInt(good.length - 3))))
          .isEqualTo(DropReason.MALFORMED);
    }
    assertThat(net.inject(protocol, 0, 1, good)).isNull();
  }
}
