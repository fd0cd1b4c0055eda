package io.skymesh.cli.run;

import io.skymesh.controller.scenario.Catalog;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.controller.scenario.ScenarioLoader;
import io.skymesh.protocols.Plugins;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Loads scenarios against the protocols on the class path, which the controller cannot see. */
public final class Scenarios {
  private Scenarios() {}

  public static Scenario load(Path file, List<String> overrides) {
    return load(file, overrides, List.of());
  }

  /** Loads one whose track files may also be in the given folders. */
  public static Scenario load(Path file, List<String> overrides, List<Path> folders) {
    Catalog catalog =
        new Catalog(
            names(_ -> true),
            names(RoutingProtocol::needsDirectionalRadio),
            Plugins.topologyNames(),
            PositionReport.BYTES);
    return ScenarioLoader.load(file, overrides, catalog, folders);
  }

  private static Set<String> names(Predicate<RoutingProtocol> filter) {
    return Plugins.routingProtocols().stream()
        .filter(filter)
        .map(RoutingProtocol::name)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
