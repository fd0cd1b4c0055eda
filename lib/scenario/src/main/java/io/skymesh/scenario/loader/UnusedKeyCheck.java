package io.skymesh.scenario.loader;

import io.skymesh.api.config.Settings;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.protocols.routing.RouterInput;
import io.skymesh.scenario.Diagnostics;
import io.skymesh.scenario.KeyUsage;
import io.skymesh.scenario.TimeScale;
import io.skymesh.scenario.network.IpReader;
import io.skymesh.scenario.network.NetworkReader;
import io.skymesh.scenario.nodes.PositionReader;
import io.skymesh.scenario.radios.LinkBudgets;
import io.skymesh.scenario.radios.RadioReader;
import io.skymesh.scenario.radios.RadioUsage;
import io.skymesh.scenario.traffic.GatewayReader;
import io.skymesh.scenario.traffic.TrafficReader;
import java.util.List;
import java.util.Set;

/**
 * Marks the keys whose effect depends on other sections or on the runtime, once the whole scenario
 * has been read. Readers and plug-ins mark all other unused keys as they read them.
 */
final class UnusedKeyCheck {
  private final Settings scenario;
  private final Settings network;
  private final RunConfig config;
  private final List<NodeSpec> nodes;
  private final RadioUsage radios;
  private final Set<RouterInput> ignored;

  UnusedKeyCheck(Settings scenario, RunConfig config, List<NodeSpec> nodes) {
    this.scenario = scenario;
    this.config = config;
    this.nodes = nodes;
    network = scenario.get(NetworkReader.KEY);
    radios = new RadioUsage(config);
    ignored = NetworkReader.ignoredInputs(network, config.network());
  }

  /**
   * Finds the unused keys, and adds them to the loader's other warnings.
   *
   * @param nodesUseOrigin whether a generator or a track file has placed nodes around the origin
   */
  Diagnostics diagnose(
      List<String> remarks, boolean nodesUseOrigin, LinkBudgets budgets, List<Fault> faults) {
    markForEveryRuntime();
    KeyUsage inRealTime = KeyUsageCollector.collect(scenario);
    markForVirtualTime(nodesUseOrigin);
    if (faults.stream().noneMatch(fault -> fault.effect() instanceof Fault.Effect.Jammer)) {
      budgets.warnOfNoJammer();
    }
    return new Diagnostics(remarks, inRealTime, KeyUsageCollector.collect(scenario));
  }

  private void markForEveryRuntime() {
    NetworkReader.warnUnused(network, config, nodes, ignored);
    RadioReader.warnUnused(scenario, radios, nodes, ignored);
    if (ignored.contains(RouterInput.DSCP) && !radios.hasPriorityQueue()) {
      String reason =
          "routing '"
              + config.network().routing()
              + "' ignores it, and no radio that carries data has 'queueing: priority'";
      TrafficReader.warnOfUnusedDscp(scenario, reason);
      GatewayReader.warnOfUnusedDscp(scenario, reason);
    }
  }

  /** In real time, an order to the live run can still use the origin or the MTU. */
  private void markForVirtualTime(boolean nodesUseOrigin) {
    scenario.warnUnused("sim runs in virtual time", TimeScale.KEY);
    scenario.warnUnused("sim has no sockets", ScenarioLoader.TRANSPORT);
    scenario.warnUnused("sim does all its work in one process", ScenarioLoader.SHARDS);
    NetworkReader.warnOfUnusedOffloads(network, "sim has no real applications");
    IpReader.warnOfNoApps(
        network, "sim has no real applications", TrafficReader.hasGroupFlows(scenario));
    if (!nodesUseOrigin && !PositionReader.hasFlatPosition(scenario.value())) {
      scenario.warnUnused("no position is measured from it", PositionReader.ORIGIN);
    }
    if (ignored.contains(RouterInput.MTU)
        && !radios.usesMtu()
        && scenario.get(GatewayReader.TRANSFERS).isEmpty()) {
      NetworkReader.warnOfUnusedMtu(
          network, "it does not limit 'traffic', and sim has no real applications");
    }
  }
}
