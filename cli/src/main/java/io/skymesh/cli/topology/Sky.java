package io.skymesh.cli.topology;

import io.skymesh.controller.scenario.Scenario;
import io.skymesh.controller.tracks.Track;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Words;
import io.skymesh.core.control.RunRules;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.protocols.pointing.TopologyPlanner;
import java.util.ArrayList;
import java.util.List;

/**
 * Nodes and the rules by which they point, at one instant.
 *
 * @param weather the cells that block links, whether or not the planners avoid them
 * @param positionsReach how far position reports carry
 */
public record Sky(
    List<Craft> nodes,
    long timeNs,
    TopologyPlanner.Settings planning,
    Reach positionsReach,
    List<WeatherCell> weather) {
  private static final int MOST_NODES = 20_000;

  /** A node that is present and has terminals. */
  public record Craft(String id, Fix position, int terminals) {}

  public Sky {
    if (nodes.size() > MOST_NODES) {
      throw new BadInputException(
          Words.format(
              "%,d aircraft are present, over the limit of %,d", nodes.size(), MOST_NODES));
    }
  }

  /** Those of some tracks that are present at an instant, under a clear sky. */
  public static Sky of(
      List<Track> tracks, long timeNs, int terminals, TopologyPlanner.Settings planning) {
    List<Craft> nodes = new ArrayList<>();
    for (Track track : tracks) {
      GeoPoint point = track.pointAt(timeNs);
      if (point != null) {
        nodes.add(new Craft(track.id(), point.fix(), terminals));
      }
    }
    return new Sky(
        nodes,
        timeNs,
        planning,
        new Reach(planning.communityM(), planning.reach().earthRadiusFactor()),
        List.of());
  }

  /**
   * The nodes of a scenario, by its radios, algorithm and weather. Prediction needs a past, and is
   * left out.
   */
  public static Sky of(Scenario scenario, long timeNs) {
    RunRules rules = scenario.rules();
    NetworkSpec.Topology topology = rules.network().topology();
    if (topology == null) {
      throw new BadInputException("the scenario has no topology, as its data radio is omni");
    }
    List<Craft> nodes = new ArrayList<>();
    for (NodeSpec node : scenario.nodes()) {
      Trajectory trajectory = new Trajectory();
      trajectory.append(scenario.segments().get(node.address()));
      Fix position = trajectory.fixAt(timeNs);
      int terminals = node.terminals(rules.network().radio(), rules.dataRadio());
      if (node.ranges().containsKey(topology.positionsRadio())) {
        throw new BadInputException(
            "cannot measure a topology in which "
                + Words.quote(node.id())
                + " has its own range for position reports");
      }
      if (position != null && terminals > 0) {
        nodes.add(new Craft(node.id(), position, terminals));
      }
    }
    NetworkSpec.Topology plain =
        new NetworkSpec.Topology(
            topology.algorithm(),
            topology.positionsRadio(),
            topology.intervalNs(),
            0,
            topology.avoidWeather());
    return new Sky(
        nodes,
        timeNs,
        TopologyPlanner.Settings.of(rules, plain),
        rules.radios().get(topology.positionsRadio()).reach(),
        rules.weather());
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
