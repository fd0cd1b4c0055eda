package io.skymesh.protocols.tag;

import static io.skymesh.protocols.DirectionalNetworks.arbitraryPlanar;
import static io.skymesh.protocols.DirectionalNetworks.assertDeliversExactlyWhereConnected;
import static io.skymesh.protocols.DirectionalNetworks.connectedTo;
import static io.skymesh.protocols.DirectionalNetworks.edges;
import static io.skymesh.protocols.DirectionalNetworks.linkIfPlanar;
import static io.skymesh.protocols.DirectionalNetworks.planned;
import static io.skymesh.protocols.DirectionalNetworks.route;
import static io.skymesh.protocols.DirectionalNetworks.shareTopology;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.Layouts;
import io.skymesh.protocols.baseline.Gfg;
import io.skymesh.protocols.planar.DcDt;
import io.skymesh.protocols.planar.DcGg;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.LocalTopology;
import io.skymesh.testkit.TestNetwork;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TagPropertiesTest {
  private static final List<RoutingProtocol> BOTH = List.of(new Tag(), new TagUnaware());

  @Test
  void deliversExactlyBetweenConnectedPairsOfDistributedTopologies() {
    for (int seed = 0; seed < 24; seed++) {
      for (RoutingProtocol protocol : BOTH) {
        assertDeliversExactlyWhereConnected(
            planned(protocol, Layouts.seeded(seed, 40), seed < 12 ? new DcGg() : new DcDt()),
            protocol.name() + ", seed " + seed);
      }
    }
  }

  @Test
  void deliversExactlyBetweenConnectedPairsOfArbitraryPlanarGraphs() {
    for (int seed = 0; seed < 120; seed++) {
      for (RoutingProtocol protocol : BOTH) {
        assertDeliversExactlyWhereConnected(
            shareTopology(arbitraryPlanar(protocol, seed)), protocol.name() + ", seed " + seed);
      }
    }
  }

  /** One change and then stillness is the hard case: further ones could break a loop by luck. */
  @Test
  void noPacketLoopsWhenLinksChangeUnderIt() {
    assertThat(loopsUnderChange(new Tag())).isZero();
    assertThat(loopsUnderChange(new TagUnaware())).isZero();
    assertThat(loopsUnderChange(new Gfg()))
        .as("without snapshots, these changes do make loops")
        .isPositive();
  }

  private static int loopsUnderChange(RoutingProtocol protocol) {
    int loops = 0;
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed);
      TestNetwork network = shareTopology(arbitraryPlanar(protocol, seed));
      int[] changesLeft = {1 + seed % 5};
      network.beforeEachHop(
          _ -> {
            if (random.nextInt(3) == 0 && changesLeft[0]-- > 0) {
              IntStream.range(0, 20).forEach(_ -> linkIfPlanar(network, random));
              edges(network).stream()
                  .filter(_ -> random.nextInt(5) == 0)
                  .forEach(edge -> network.cut(edge.a(), edge.b()));
            }
          });
      loops += route(network, 0, 1, 2_000).dropReason() == DropReason.HOP_LIMIT ? 1 : 0;
    }
    return loops;
  }

  @Test
  void deliversUnderConstantChangeWhileThePairStaysConnected() {
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      TestNetwork network = shareTopology(arbitraryPlanar(new Tag(), seed));
      int to = Collections.max(connectedTo(network, 0));
      network.beforeEachHop(
          _ -> {
            Edge edge = edges(network).get(random.nextInt(edges(network).size()));
            network.cut(edge.a(), edge.b());
            if (!connectedTo(network, edge.a()).contains(edge.b())) {
              network.link(edge.a(), edge.b());
            }
            linkIfPlanar(network, random);
          });
      if (to != 0) {
        assertThat(route(network, 0, to, 0xffff).isDelivered()).as("seed %d", seed).isTrue();
      }
    }
  }

  @Test
  void theGreedyHopBeginsAShortestPathToTheNearestMemberThatAnAdvancingHopLeadsTo() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      Community all = Layouts.community(Layouts.seeded(seed, 30), 400_000);
      LocalTopology local = new LocalTopology(all, new DcDt().connect(all), 288_000);
      Surroundings now =
          new Surroundings(
              0,
              all.members().getFirst().position(),
              Arrays.stream(local.linksOf(0))
                  .mapToObj(peer -> new Neighbour(peer, all.members().get(peer).position()))
                  .toList());
      TopologyAwareness awareness = new TopologyAwareness(now, local, 0);
      Vec3 target = all.site(1);
      for (int step = 0; step < 100; step++) {
        target =
            target
                .plus(
                    new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                        .times(5e-3))
                .unit();
        Neighbour next = awareness.greedy(target);
        assertThat(next == null ? -1 : next.address()).isEqualTo(byTheRule(local, target));
      }
    }
  }

  /** Section 4.9 of Newton's dissertation for member 0, with hop counts from each of its peers. */
  private static int byTheRule(LocalTopology local, Vec3 target) {
    Comparator<Integer> nearer =
        Comparator.comparing(member -> local.site(member).distanceTo(target));
    int[] fromSelf = hopsFrom(local, 0);
    List<Integer> advancing =
        Arrays.stream(local.linksOf(0))
            .boxed()
            .filter(peer -> nearer.compare(peer, 0) < 0)
            .sorted(nearer)
            .toList();
    List<int[]> fromPeers = advancing.stream().map(peer -> hopsFrom(local, peer)).toList();
    for (int member : IntStream.range(0, local.size()).boxed().sorted(nearer).toList()) {
      for (int i = 0; i < advancing.size(); i++) {
        if (fromPeers.get(i)[member] + 1 == fromSelf[member]) {
          return advancing.get(i);
        }
      }
    }
    return -1;
  }

  private static int[] hopsFrom(LocalTopology local, int root) {
    int[] hops = new int[local.size()];
    Arrays.fill(hops, local.size());
    hops[root] = 0;
    for (int round = 0; round < hops.length; round++) {
      for (int member = 0; member < hops.length; member++) {
        for (int peer : local.linksOf(member)) {
          hops[peer] = Math.min(hops[peer], hops[member] + 1);
        }
      }
    }
    return hops;
  }

  @Test
  void aHeaderSurvivesTheWire() {
    Random random = new Random(7);
    for (int i = 0; i < 500; i++) {
      Vec3 target =
          new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).unit();
      TagHeader header =
          new TagHeader(
              random.nextInt(65_536), random.nextInt(65_536), target, random.nextInt(65_536));
      long epochNs = random.nextLong(720 * 60) * Nanos.MINUTE;
      header.retarget(target, epochNs);
      header.mode = TagHeader.Mode.values()[random.nextInt(4)];
      header.faceNode = random.nextInt(65_536);
      header.faceFirstHop = random.nextInt(65_536);
      header.bestM = random.nextDouble(1e7);
      header.radiusM = random.nextFloat(1e7f);
      header.snapshotNs = random.nextLong();
      header.restarts = random.nextInt(256);
      header.leftHand = random.nextBoolean();
      header.via = random.nextBoolean();
      ByteBuffer frame = ByteBuffer.allocate(54);
      header.write(frame);
      TagHeader read = TagHeader.read(frame.array(), 0);
      assertThat(frame.remaining()).isZero();
      assertThat(read).usingRecursiveComparison().isEqualTo(header);
      assertThat(Sphere.chordM(read.target, target)).isLessThan(2e-5);
      assertThat(read.targetPredates(epochNs)).isFalse();
      assertThat(read.targetPredates(epochNs + 100 * Nanos.MILLISECOND)).isTrue();
    }
  }
}
