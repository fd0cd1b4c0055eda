package io.skymesh.cli.run;

import io.skymesh.controller.scenario.Catalog;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.controller.scenario.ScenarioLoader;
import io.skymesh.protocols.Plugins;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Loads scenarios against the protocols on the class path, which the controller cannot see. */
public final class Scenarios {
  private Scenarios() {}

  public static Scenario load(Path file, List<String> overrides) {
    return load(file, overrides, ScenarioLoader.Context.QUIET);
  }

  public static Scenario load(Path file, List<String> overrides, ScenarioLoader.Context context) {
    Map<String, Catalog.Routing> routing = new TreeMap<>();
    for (RoutingProtocol protocol : Plugins.routingProtocols()) {
      routing.put(
          protocol.name(),
          new Catalog.Routing(
              protocol.needsDirectionalRadio(),
              protocol.needsOmniRadio(),
              protocol.usesBackbone(),
              protocol.usesPriorities(),
              protocol.overhears(),
              protocol.settings()));
    }
    Catalog catalog = new Catalog(routing, Plugins.topologyNames(), PositionReport.BYTES);
    return ScenarioLoader.load(file, overrides, catalog, context);
  }
}
