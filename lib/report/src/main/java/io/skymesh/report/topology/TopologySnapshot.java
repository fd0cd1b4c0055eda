package io.skymesh.report.topology;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.pointing.TopologyPlanner;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.wire.PointField;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What comes of it when every node plans from its own community, with the daemon's own planner.
 *
 * @param oneWay from a node that points to one that does not point back
 * @param pointing how many terminals have a target
 * @param sites the nodes' places on the sphere as the planners have them, with ties broken
 */
public record TopologySnapshot(
    NodePlacement sky,
    List<Edge> connections,
    List<Edge> oneWay,
    int pointing,
    List<Vec3> sites,
    long planningNs) {

  public static TopologySnapshot form(NodePlacement sky) {
    List<PositionReport> reports =
        IntStream.range(0, sky.nodes().size()).mapToObj(node -> report(sky, node)).toList();
    Set<Edge> aims = new LinkedHashSet<>();
    long planningNs = 0;
    for (int node = 0; node < reports.size(); node++) {
      TopologyPlanner planner =
          new TopologyPlanner(node, sky.nodes().get(node).terminals(), sky.planning());
      for (int other = 0; other < reports.size(); other++) {
        if (sky.positionsReach().obstacle(sky.position(node), sky.position(other)) == null) {
          planner.hear(reports.get(other));
        }
      }
      long startNs = System.nanoTime();
      List<Neighbour> peers = Objects.requireNonNull(planner.plan(sky.timeNs())).peers();
      planningNs += System.nanoTime() - startNs;
      for (Neighbour peer : peers) {
        aims.add(new Edge(node, peer.address()));
      }
    }
    Predicate<Edge> answered = aim -> aims.contains(new Edge(aim.b(), aim.a()));
    return new TopologySnapshot(
        sky,
        aims.stream()
            .filter(answered)
            .filter(aim -> aim.a() < aim.b() && sky.inReach(aim.a(), aim.b()))
            .toList(),
        aims.stream().filter(answered.negate()).toList(),
        aims.size(),
        reports.stream().map(report -> report.extrapolate(sky.timeNs()).up()).toList(),
        planningNs);
  }

  private static PositionReport report(NodePlacement sky, int address) {
    NodePlacement.Craft node = sky.nodes().get(address);
    return new PositionReport(
        address,
        node.terminals(),
        sky.timeNs(),
        PointField.rounded(Sphere.nudge(node.position().up(), node.id())),
        (float) node.position().altM(),
        Vec3.ZERO,
        0);
  }

  String id(int node) {
    return sky.nodes().get(node).id();
  }

  /** In a straight line. */
  double lengthM(Edge edge) {
    return sky.position(edge.a()).distanceM(sky.position(edge.b()));
  }
}
