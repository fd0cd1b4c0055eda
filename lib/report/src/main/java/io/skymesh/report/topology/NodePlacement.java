package io.skymesh.report.topology;

import io.skymesh.api.mobility.Track;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.protocols.pointing.TopologyPlanner;
import io.skymesh.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;

/**
 * The nodes at one instant, and the settings with which they plan their topology.
 *
 * @param weather the cells that block links, whether or not the planners avoid them
 * @param positionsReach how far position reports carry
 */
public record NodePlacement(
    List<Node> nodes,
    long timeNs,
    TopologyPlanner.Settings planning,
    Reach positionsReach,
    List<WeatherCell> weather) {
  private static final int MAX_NODES = 20_000;

  /** A node that is present and has terminals. */
  public record Node(String id, Fix position, int terminals) {}

  public NodePlacement {
    if (nodes.size() > MAX_NODES) {
      throw new BadInputException(
          Text.format("%,d aircraft are present, over the limit of %,d", nodes.size(), MAX_NODES));
    }
  }

  /** Places a node for each track that is present at an instant. There is no weather. */
  public static NodePlacement of(
      List<Track> tracks, long timeNs, int terminals, TopologyPlanner.Settings planning) {
    List<Node> nodes = new ArrayList<>();
    for (Track track : tracks) {
      GeoPoint point = track.pointAt(timeNs);
      if (point != null) {
        nodes.add(new Node(track.id(), point.fix(), terminals));
      }
    }
    return new NodePlacement(
        nodes,
        timeNs,
        planning,
        new Reach(planning.communityM(), planning.reach().earthRadiusFactor()),
        List.of());
  }

  /**
   * Places the nodes of a scenario, with its radios, algorithm and weather. Prediction is left out,
   * because it needs earlier positions.
   */
  public static NodePlacement of(Scenario scenario, long timeNs) {
    RunConfig config = scenario.config();
    NetworkSpec.Topology topology = config.network().topology();
    if (topology == null) {
      throw new BadInputException("the scenario has no topology, as its data radio is omni");
    }
    List<Node> nodes = new ArrayList<>();
    for (NodeSpec node : scenario.nodes()) {
      Trajectory trajectory = new Trajectory();
      trajectory.append(scenario.segments().get(node.address()));
      Fix position = trajectory.fixAt(timeNs);
      int terminals = node.terminals(config.network().radio(), config.dataRadio());
      if (node.ranges().containsKey(topology.positionsRadio())) {
        throw new BadInputException(
            "cannot measure a topology in which "
                + Text.quote(node.id())
                + " has its own range for position reports");
      }
      if (position != null && terminals > 0) {
        nodes.add(new Node(node.id(), position, terminals));
      }
    }
    NetworkSpec.Topology plain =
        new NetworkSpec.Topology(
            topology.algorithm(),
            topology.positionsRadio(),
            topology.intervalNs(),
            0,
            topology.avoidWeather());
    return new NodePlacement(
        nodes,
        timeNs,
        TopologyPlanner.Settings.of(config, plain),
        config.radios().get(topology.positionsRadio()).reach(),
        config.weather());
  }

  Fix position(int node) {
    return nodes.get(node).position();
  }

  /** Whether two nodes would have a link if they pointed at each other. */
  boolean inReach(int a, int b) {
    return planning.reach().obstacle(position(a), position(b)) == null
        && WeatherCell.firstBlocking(weather, position(a), position(b), timeNs) < 0;
  }

  List<WeatherCell> presentWeather() {
    return weather.stream().filter(cell -> cell.existsAt(timeNs)).toList();
  }
}
