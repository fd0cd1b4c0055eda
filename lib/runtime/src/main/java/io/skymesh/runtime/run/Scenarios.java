package io.skymesh.runtime.run;

import io.skymesh.api.Plugins;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import io.skymesh.report.figures.Figure;
import io.skymesh.scenario.Catalog;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.ScenarioLoader;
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
    for (RoutingProtocol protocol : Plugins.of(RoutingProtocol.class).all()) {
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
    Catalog catalog =
        new Catalog(
            routing,
            Plugins.of(TopologyAlgorithm.class).names(),
            PositionReport.BYTES,
            List.of(Figure.values()));
    return ScenarioLoader.load(file, overrides, catalog, context);
  }
}
