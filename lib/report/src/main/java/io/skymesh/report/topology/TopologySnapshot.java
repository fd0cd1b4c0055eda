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
 * The topology that results at one instant when every node plans from the nodes that it can hear.
 * The nodes use the same planner as a node's daemon.
 *
 * @param oneWay the edges from a node that points at another to that other, which does not point
 *     back
 * @param pointing how many terminals have a target
 * @param sites the nodes' places on the sphere as the planners have them, with ties broken
 */
public record TopologySnapshot(
    NodePlacement placement,
    List<Edge> connections,
    List<Edge> oneWay,
    int pointing,
    List<Vec3> sites,
    long planningNs) {

  public static TopologySnapshot form(NodePlacement placement) {
    List<PositionReport> reports =
        IntStream.range(0, placement.nodes().size())
            .mapToObj(node -> report(placement, node))
            .toList();
    Set<Edge> pointings = new LinkedHashSet<>();
    long planningNs = 0;
    for (int node = 0; node < reports.size(); node++) {
      TopologyPlanner planner =
          new TopologyPlanner(node, placement.nodes().get(node).terminals(), placement.planning());
      for (int other = 0; other < reports.size(); other++) {
        if (placement.positionsReach().obstacle(placement.position(node), placement.position(other))
            == null) {
          planner.hear(reports.get(other));
        }
      }
      long startNs = System.nanoTime();
      List<Neighbour> peers = Objects.requireNonNull(planner.plan(placement.timeNs())).peers();
      planningNs += System.nanoTime() - startNs;
      for (Neighbour peer : peers) {
        pointings.add(new Edge(node, peer.address()));
      }
    }
    Predicate<Edge> isMutual = edge -> pointings.contains(new Edge(edge.b(), edge.a()));
    return new TopologySnapshot(
        placement,
        pointings.stream()
            .filter(isMutual)
            .filter(edge -> edge.a() < edge.b() && placement.inReach(edge.a(), edge.b()))
            .toList(),
        pointings.stream().filter(isMutual.negate()).toList(),
        pointings.size(),
        reports.stream().map(report -> report.extrapolate(placement.timeNs()).up()).toList(),
        planningNs);
  }

  private static PositionReport report(NodePlacement placement, int address) {
    NodePlacement.Node node = placement.nodes().get(address);
    return new PositionReport(
        address,
        node.terminals(),
        placement.timeNs(),
        PointField.rounded(Sphere.nudge(node.position().up(), node.id())),
        (float) node.position().altM(),
        Vec3.ZERO,
        0);
  }

  String id(int node) {
    return placement.nodes().get(node).id();
  }

  /** The length of an edge, measured in a straight line. */
  double lengthM(Edge edge) {
    return placement.position(edge.a()).distanceM(placement.position(edge.b()));
  }
}
