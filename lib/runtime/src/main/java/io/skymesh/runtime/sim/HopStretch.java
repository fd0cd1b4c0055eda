package io.skymesh.runtime.sim;

import io.skymesh.api.Plugins;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.PluginSpec;
import io.skymesh.core.scenario.RoutingNeeds;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.report.FlowResult;
import io.skymesh.report.Report;
import io.skymesh.report.figures.Findings;
import io.skymesh.scenario.Expectation;
import io.skymesh.scenario.Scenario;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Compares the routes of a run with the shortest paths. */
public final class HopStretch {
  private HopStretch() {}

  /**
   * The mean hops of each flow that delivered, by its ends and its place among the flows with those
   * ends. A flow's index will not do, because the flows of apps are listed only if they sent.
   */
  public static Map<String, Double> hopsByFlow(Report report) {
    // A trip by satellite has few hops, so it would make a protocol look better for having failed.
    List<FlowResult> flows = report.figure("fallbackBytes") > 0 ? List.of() : report.flows();
    Map<String, Integer> seen = new HashMap<>();
    Map<String, Double> hops = new LinkedHashMap<>();
    for (FlowResult flow : flows) {
      String ends = String.join("\n", flow.kind(), flow.from(), flow.to());
      int place = seen.merge(ends, 1, Integer::sum);
      if (flow.hasDeliveries()) {
        hops.put(ends + "\n" + place, flow.meanHops());
      }
    }
    return hops;
  }

  /** The mean ratio of two runs' hops over the flows that deliver in both, or NaN if none does. */
  public static double of(Map<String, Double> hops, Map<String, Double> shortestHops) {
    return hops.entrySet().stream()
        .mapToDouble(flow -> flow.getValue() / shortestHops.getOrDefault(flow.getKey(), Double.NaN))
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  /** Runs the scenario once more along the shortest paths, if it expects a {@code hopStretch}. */
  public static Findings findIfExpected(Scenario scenario, Supplier<Report> report) {
    if (scenario.expectations().stream()
        .noneMatch(
            each ->
                each instanceof Expectation.Within limits
                    && limits.figure().equals(Expectation.HOP_STRETCH))) {
      return Findings.NONE;
    }
    Report shortest =
        new Simulation(
                scenario.withTraffic(allKnowing(scenario.config()), scenario.flows(), Mission.NONE))
            .finish();
    double stretch = of(hopsByFlow(report.get()), hopsByFlow(shortest));
    return new Findings(
        Double.isNaN(stretch) ? Map.of() : Map.of(Expectation.HOP_STRETCH, stretch), Map.of());
  }

  private static RunConfig allKnowing(RunConfig config) {
    NetworkSpec own = config.network();
    RoutingProtocol protocol =
        Plugins.of(RoutingProtocol.class).all().stream()
            .filter(RoutingProtocol::usesGlobalNextHop)
            .findFirst()
            .orElseThrow();
    NetworkSpec network =
        new NetworkSpec(
            new PluginSpec(protocol.name()),
            own.radio(),
            own.topology(),
            own.location(),
            own.stalenessNs(),
            own.hopLimit(),
            own.mtu(),
            own.resequenceNs(),
            NetworkSpec.NO_BACKBONE,
            new RoutingNeeds(false, false, false, true, false),
            false,
            own.ip(),
            own.ground());
    return config.withNetwork(config.radios(), network);
  }
}
