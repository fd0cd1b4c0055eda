package io.skymesh.protocols.tag;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.StaticNet;
import io.skymesh.protocols.StaticNet.Journey;
import io.skymesh.protocols.dcgg.DcGg;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TagTest {
  private static final GeoPoint KANSAS = new GeoPoint(39, -96, 0);
  private static final List<GeoPoint> ORIGINS =
      List.of(KANSAS, new GeoPoint(52, 180, 0), new GeoPoint(90, 0, 0));

  private static StaticNet place(double... xy) {
    return new StaticNet(StaticNet.layOut(KANSAS, xy));
  }

  @Test
  void greedyTakesTheNeighbourNearestTheDestination() {
    StaticNet net = place(0, 0, 50, 50, 60, -10, 150, 0).chain(0, 1, 3, 2, 0);
    assertThat(net.send(new Tag(), 0, 3, 9)).isEqualTo(new Journey(List.of(0, 2, 3), null));
  }

  @Test
  void aVoidIsPassedCounterClockwiseFromTheDestinationsBearing() {
    StaticNet net =
        place(0, 0, -5, 40, -5, -40, 60, 50, 60, -50, 100, 0).chain(0, 1, 3, 5, 4, 2, 0);
    assertThat(net.send(new Tag(), 0, 5, 9).path()).containsExactly(0, 1, 3, 5);
  }

  @Test
  void turnsBackAtTheCircleAndTriesTheOtherWay() {
    // The first circle has a radius of 140 km. Node 2 is 197 km from the destination.
    StaticNet net = place(0, 0, -5, 40, -50, 128, -5, -40, 60, -50, 100, 0).chain(2, 1, 0, 3, 4, 5);
    assertThat(net.send(new Tag(), 0, 5, 9).path()).containsExactly(0, 1, 0, 3, 4, 5);
  }

  @Test
  void widensTheCircleWhenBothWaysMeetIt() {
    // Nodes 2 and 4 are 197 km out: beyond the first circle, and inside the second, of 210 km.
    StaticNet net =
        place(0, 0, -5, 40, -50, 128, -5, -40, -50, -128, 100, 0).chain(4, 3, 0, 1, 2, 5);
    assertThat(net.send(new Tag(), 0, 5, 99).path()).containsExactly(0, 1, 0, 3, 0, 1, 2, 5);
  }

  @Test
  void changesFaceWhereAnEdgeCrossesTheLineToTheDestination() {
    // No node of the triangle is closer than the source, and the way on is outside it.
    StaticNet net =
        place(0, 0, 40, 110, 40, -110, 100, 0, 130, 120).chain(0, 1, 2, 0).chain(1, 4, 3);
    assertThat(net.send(new Tag(), 0, 3, 99)).isEqualTo(new Journey(List.of(0, 1, 4, 3), null));
  }

  @Test
  void passesItsStartWithoutGivingUpUntilItRepeatsItsFirstEdge() {
    StaticNet net = place(0, 0, -5, 20, -20, 0, -5, -20, 100, 0).chain(1, 0, 2).chain(0, 3);
    assertThat(net.send(new Tag(), 0, 4, 99))
        .isEqualTo(new Journey(List.of(0, 1, 0, 2, 0, 3, 0), DropReason.NO_ROUTE));
  }

  @Test
  void theHopLimitAllowsExactlySoManyHops() {
    StaticNet net = place(0, 0, 10, 0, 20, 0, 30, 0).chain(0, 1, 2, 3);
    assertThat(net.send(new Tag(), 0, 3, 3).dropped()).isNull();
    assertThat(net.send(new Tag(), 0, 3, 2))
        .isEqualTo(new Journey(List.of(0, 1, 2), DropReason.HOP_LIMIT));
  }

  @Test
  void deliversBetweenAllJoinedPairsOfDcGgOnRandomAndDegenerateLayouts() {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      // Whole hundreds make a grid, with collinear, cocircular and coincident nodes.
      double[] xy =
          seed % 2 == 0
              ? random.doubles(80, -500, 500).toArray()
              : random.ints(80, -4, 4).mapToDouble(i -> i * 100).toArray();
      List<Fix> fixes = StaticNet.layOut(ORIGINS.get(seed % 3), xy);
      List<Community.Member> members =
          IntStream.range(0, fixes.size())
              .mapToObj(i -> new Community.Member(i, fixes.get(i), 3))
              .toList();
      StaticNet net = new StaticNet(fixes);
      new DcGg()
          .connect(new Community(members, new Reach(200_000, 0)))
          .forEach(edge -> net.chain(edge.a(), edge.b()));
      assertDeliversExactlyWhereJoined(net, fixes.size(), seed);
    }
  }

  @Test
  void deliversBetweenAllJoinedPairsOfArbitraryPlanarGraphs() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      List<Fix> fixes =
          StaticNet.layOut(ORIGINS.get(seed % 3), random.doubles(40, -500, 500).toArray());
      StaticNet net = new StaticNet(fixes);
      List<Edge> edges = new ArrayList<>();
      for (int attempt = 0; attempt < 120; attempt++) {
        Edge edge = new Edge(random.nextInt(fixes.size()), random.nextInt(fixes.size()));
        if (edge.a() < edge.b()
            && !edges.contains(edge)
            && edges.stream().noneMatch(other -> cross(fixes, edge, other))) {
          edges.add(edge);
          net.chain(edge.a(), edge.b());
        }
      }
      assertDeliversExactlyWhereJoined(net, fixes.size(), seed);
    }
  }

  @Test
  void aHeaderSurvivesTheWireAndDamageNeverThrows() {
    Random random = new Random(7);
    for (int i = 0; i < 2_000; i++) {
      Vec3 target =
          new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).unit();
      TagHeader header =
          new TagHeader(
              random.nextInt(65_536), random.nextInt(65_536), target, random.nextInt(65_536));
      header.mode = TagHeader.Mode.values()[random.nextInt(4)];
      header.faceNode = random.nextInt(65_536);
      header.faceFirstHop = random.nextInt(65_536);
      header.bestM = random.nextDouble(1e7);
      header.radiusM = random.nextFloat(1e7f);
      byte[] frame = header.frame(new byte[0], 0);
      TagHeader read = TagHeader.read(frame);
      assertThat(read.frame(new byte[0], 0)).hasSize(54).isEqualTo(frame);
      assertThat(
              List.of(
                  read.source, read.hopsLeft, read.faceNode, read.mode, read.bestM, read.target))
          .isEqualTo(
              List.of(
                  header.source,
                  header.hopsLeft,
                  header.faceNode,
                  header.mode,
                  header.bestM,
                  header.target));
      assertThat(Sphere.chordM(read.target, target)).isLessThan(2e-5);
      assertThat(TagHeader.read(Arrays.copyOf(frame, random.nextInt(frame.length)))).isNull();
      random.nextBytes(frame);
      frame[0] = 1;
      frame[1] &= 3;
      assertThat(TagHeader.read(frame)).isNull();
    }
  }

  private static boolean cross(List<Fix> fixes, Edge p, Edge q) {
    boolean apart = IntStream.of(p.a(), p.b(), q.a(), q.b()).distinct().count() == 4;
    return apart
        && Sphere.crossing(
                fixes.get(p.a()).up(),
                fixes.get(p.b()).up(),
                fixes.get(q.a()).up(),
                fixes.get(q.b()).up())
            != null;
  }

  private static void assertDeliversExactlyWhereJoined(StaticNet net, int nodes, int seed) {
    for (int from = 0; from < nodes; from += 2) {
      Set<Integer> joined = net.joinedTo(from);
      for (int to = 0; to < nodes; to++) {
        if (to != from) {
          assertThat(net.send(new Tag(), from, to, 0xffff).dropped())
              .as("seed %d, %d to %d", seed, from, to)
              .isEqualTo(joined.contains(to) ? null : DropReason.NO_ROUTE);
        }
      }
    }
  }
}
