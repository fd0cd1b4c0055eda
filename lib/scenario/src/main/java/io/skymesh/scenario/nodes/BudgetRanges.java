package io.skymesh.scenario.nodes;

import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.OmniSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.scenario.Feed;
import io.skymesh.scenario.radios.LinkBudgets;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Sets the ranges, of link budgets and of MACs, that can be known only once all nodes are. */
public final class BudgetRanges {
  private BudgetRanges() {}

  /** Changes the nodes in their list, and gives the configuration with the changed radios. */
  public static RunConfig apply(RunConfig config, LinkBudgets budgets, NodeList nodeList) {
    List<RadioSpec> radios = new ArrayList<>(config.radios());
    for (int i = 0; i < radios.size(); i++) {
      int index = i;
      List<NodeSpec> members = membersOf(index, nodeList);
      if (budgets.hasLossesByIds(radios.get(index))) {
        // Distance decides no link, but routers and MACs still need to know how far a peer can be.
        radios.set(index, radios.get(index).withReach(new Reach(spanM(members, nodeList), 0)));
      }
      if (members.stream().anyMatch(node -> node.budgets().containsKey(index))) {
        budgets
            .withRangesToBestAntenna(members, index, radios.get(index))
            .forEach(nodeList::replace);
      }
      radios.set(index, withMacRange(radios.get(index), index, nodeList));
    }
    return config.withNetwork(radios, config.network());
  }

  private static RadioSpec withMacRange(RadioSpec radio, int index, NodeList nodeList) {
    List<NodeSpec> members = membersOf(index, nodeList);
    boolean followsNodes = radio.omni().macRangeM() == OmniSpec.RANGE_OF_NODES;
    boolean hasOwnBudgets = members.stream().anyMatch(node -> node.budgets().containsKey(index));
    if (!followsNodes && !(hasOwnBudgets && Double.isInfinite(radio.omni().macRangeM()))) {
      return radio;
    }
    double longestM =
        members.stream().mapToDouble(node -> node.reach(index, radio).rangeM()).max().orElse(1);
    // One strong antenna must not slow the whole network for distances that no two nodes have.
    double leastM = followsNodes ? 0 : radio.reach().rangeM();
    return radio.withMacRange(Math.min(longestM, Math.max(spanM(members, nodeList), leastM)));
  }

  private static List<NodeSpec> membersOf(int index, NodeList nodeList) {
    return nodeList.nodes().stream().filter(node -> node.has(index)).toList();
  }

  /** A distance that no two of the nodes exceed. */
  private static double spanM(List<NodeSpec> members, NodeList nodeList) {
    List<List<Segment>> flights = new ArrayList<>();
    for (NodeSpec node : members) {
      Feed feed = nodeList.feedOf(node.address()).orElse(null);
      if (feed == null) {
        flights.add(nodeList.segments().get(node.address()));
      } else if (feed.area() == null) {
        return 2 * Sphere.RADIUS_M;
      } else if (feed.firstNode() == node.address()) {
        flights.add(AreaRows.of(feed.area()));
      }
    }
    Supplier<Stream<Vec3>> points =
        () ->
            flights.stream()
                .flatMap(List::stream)
                .flatMap((Segment segment) -> Stream.of(segment.from(), segment.to()))
                .map(point -> point.fix().ecef());
    Vec3 middle =
        new Vec3(
            middle(points.get(), Vec3::x),
            middle(points.get(), Vec3::y),
            middle(points.get(), Vec3::z));
    return 1 + 2 * points.get().mapToDouble(middle::distanceTo).max().orElse(0);
  }

  private static double middle(Stream<Vec3> points, ToDoubleFunction<Vec3> axis) {
    DoubleSummaryStatistics values = points.mapToDouble(axis).summaryStatistics();
    return (values.getMin() + values.getMax()) / 2;
  }
}
