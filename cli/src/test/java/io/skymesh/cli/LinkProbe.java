package io.skymesh.cli;

import io.skymesh.core.control.Explanation;
import io.skymesh.core.control.LinkSnapshot;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Prints what {@code why} and the map say about the first node of a scenario, one second into a
 * simulation. It is a program, so that it can run with an {@link OutsideJar} on its class path.
 */
final class LinkProbe {
  private LinkProbe() {}

  /** The arguments are a scenario file and its overrides. */
  public static void main(String[] arguments) {
    Scenario scenario =
        Scenarios.load(Path.of(arguments[0]), Stream.of(arguments).skip(1).toList());
    List<String> ids = scenario.nodes().stream().map(NodeSpec::id).toList();
    Simulation simulation = new Simulation(scenario);
    simulation.runUntil(Nanos.SECOND);
    for (String id : ids.subList(1, ids.size())) {
      Explanation.Radio why = simulation.explain(ids.getFirst(), id).radios().getFirst();
      System.out.println("why " + id + (why.up() ? " up: " : " down: ") + why.reason());
    }
    for (LinkSnapshot shard : simulation.linkSnapshot(100)) {
      for (long link : shard.links()) {
        System.out.println(
            "map "
                + ids.get(LinkSnapshot.first(link))
                + " "
                + ids.get(LinkSnapshot.second(link))
                + " "
                + LinkSnapshot.State.values()[LinkSnapshot.state(link)]);
      }
    }
  }
}
