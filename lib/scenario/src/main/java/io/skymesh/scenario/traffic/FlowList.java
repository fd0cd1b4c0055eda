package io.skymesh.scenario.traffic;

import io.skymesh.api.config.Settings;
import io.skymesh.core.Seeds;
import io.skymesh.core.Text;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.scenario.TimeSpan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The flows of the scenario that is being loaded. It gives them their ids and seeds, and keeps them
 * within the limits.
 */
final class FlowList {
  static final int MAX_FLOWS = 200_000;

  /** Each source of an entry gets its own copy of what the entry's model has read from a file. */
  private static final long MAX_COPIED_BYTES = 200_000_000;

  private final long seed;
  private final List<Flow> flows = new ArrayList<>();

  /** How many flows have had each key so far. Flows with the same ends need different draws. */
  private final Map<Long, Integer> repeats = new HashMap<>();

  FlowList(long seed) {
    this.seed = seed;
  }

  List<Flow> all() {
    return flows;
  }

  int size() {
    return flows.size();
  }

  /** Adds a flow between two nodes, and the flow of its responses if it has any. */
  void add(
      Settings entry,
      NodeSpec from,
      NodeSpec to,
      FlowFactory factory,
      TimeSpan window,
      boolean awaitsDestination) {
    checkRoom(entry, factory.flowsPerPair());
    long key = unique(Seeds.key(seed, "flow", from.id(), to.id()));
    int id = flows.size();
    flows.addAll(
        factory.newFlows(id, from.address(), to.address(), window, key, Seeds.uniform(key)));
    if (awaitsDestination) {
      flows.set(id, flows.get(id).awaitingDestination());
    }
  }

  /** Adds a flow to a group, which the scenario calls by the given name. */
  void addToGroup(
      Settings entry, NodeSpec from, int group, String name, FlowFactory factory, TimeSpan window) {
    checkRoom(entry, 1);
    long key = Seeds.key(seed, "cast", from.id(), name);
    flows.add(
        factory.newFlow(
            flows.size(), from.address(), group, window, unique(key), Seeds.uniform(key)));
  }

  void checkRoom(Settings entry, long more) {
    if (flows.size() + more > MAX_FLOWS) {
      throw entry.fault(Text.format("over the limit of %,d flows", MAX_FLOWS));
    }
  }

  /** Checks the copies of a file that an entry needs, whose flows are those from an index on. */
  void checkCopies(Settings entry, FlowFactory factory, int first) {
    long sources =
        flows.subList(first, flows.size()).stream().mapToInt(Flow::from).distinct().count();
    if (sources * factory.settingsBytes() > MAX_COPIED_BYTES) {
      throw entry.fault(
          Text.format(
              "each of %,d sources needs %,d bytes of the file, which is over the limit of %,d in"
                  + " all; use a shorter file or fewer sources",
              sources, factory.settingsBytes(), MAX_COPIED_BYTES));
    }
  }

  private long unique(long key) {
    return Seeds.mix(key, repeats.merge(key, 1, Integer::sum));
  }
}
