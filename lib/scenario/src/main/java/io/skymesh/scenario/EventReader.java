package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Fault;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Reads {@code events}. Stops and restarts become gaps in the trajectories. */
final class EventReader {
  private static final int MAX_EVENTS = 10_000;
  private static final int MAX_NAMED = 1_000_000;

  private final RunConfig config;
  private final NodeList nodeList;
  private final FaultReader reader;
  private final List<String> warnings;
  private final List<Fault> faults = new ArrayList<>();
  private final List<Fault> stops = new ArrayList<>();
  private final List<Scenario.PodDeletion> deletions = new ArrayList<>();
  private long named;

  EventReader(RunConfig config, NodeList nodeList, PositionReader places, List<String> warnings) {
    this.config = config;
    this.nodeList = nodeList;
    this.warnings = warnings;
    reader = new FaultReader(config, nodeList.nodes(), places);
  }

  void read(List<ConfigValue> events) {
    if (events.size() > MAX_EVENTS) {
      throw events.get(MAX_EVENTS).fault(Text.format("over the limit of %,d events", MAX_EVENTS));
    }
    long[] timesNs =
        events.stream()
            .mapToLong(
                event ->
                    FaultReader.allow(event).get("at").timeNs("0s", ScenarioLoader.MAX_DURATION))
            .toArray();
    IntStream.range(0, timesNs.length)
        .boxed()
        .sorted(Comparator.comparingLong(id -> timesNs[id]))
        .forEach(id -> read(events.get(id), id, timesNs[id]));
    stops.forEach(
        stop ->
            nodeList.stop(
                ((Fault.Effect.Stop) stop.effect()).node(), stop.startNs(), stop.endNs()));
  }

  /** All but the stops. */
  List<Fault> faults() {
    return faults;
  }

  List<Scenario.PodDeletion> deletions() {
    return deletions;
  }

  private void read(ConfigValue event, int id, long atNs) {
    if (atNs >= config.durationNs()) {
      warnings.add(
          event
              .get("at")
              .describe("never happens: the run ends at " + Text.seconds(config.durationNs())));
    }
    if (event.has("deletePod")) {
      event.forbid(
          "an event does one thing, and this one has 'deletePod'",
          event.entries().keySet().stream()
              .filter(key -> !key.equals("at") && !key.equals("deletePod"))
              .toArray(String[]::new));
      int node = reader.address(event.get("deletePod"));
      if (atNs < config.durationNs()) {
        deletions.add(new Scenario.PodDeletion(node, atNs));
      }
      return;
    }
    FaultReader.Outcome outcome = reader.read(event, id, atNs);
    for (Fault fault : outcome.faults()) {
      (fault.effect() instanceof Fault.Effect.Stop ? stops : faults).add(fault);
      named += fault.effect() instanceof Fault.Effect.Outage outage ? outage.nodes().size() : 1;
    }
    if (named > MAX_NAMED) {
      throw event.fault(Text.format("over the limit of %,d nodes named in all events", MAX_NAMED));
    }
    if (outcome.restarted() >= 0 && !Fault.restart(stops, outcome.restarted(), atNs)) {
      throw event
          .get("restart")
          .fault("is not stopped at " + Text.seconds(atNs) + "; an earlier event must stop it");
    }
  }
}
