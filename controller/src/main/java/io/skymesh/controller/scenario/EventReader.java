package io.skymesh.controller.scenario;

import io.skymesh.core.Words;
import java.util.ArrayList;
import java.util.List;

/** Reads {@code events}. */
final class EventReader {
  private EventReader() {}

  /**
   * Cuts short the trajectories of nodes that stop, and gives the events that remain to be done.
   */
  static List<Scenario.PodDeletion> read(
      List<Value> events, Roll roll, long durationNs, List<String> warnings) {
    List<Scenario.PodDeletion> deletions = new ArrayList<>();
    for (Value event : events) {
      long atNs =
          event.allow("at", "stop", "deletePod").get("at").timeNs("0s", ScenarioLoader.LONGEST_RUN);
      if (event.has("deletePod")) {
        event.forbid("an event does one thing, and this one has 'deletePod'", "stop");
        int node = roll.find(event.get("deletePod")).address();
        if (atNs < durationNs) {
          deletions.add(new Scenario.PodDeletion(node, atNs));
        }
      } else {
        roll.stop(roll.find(event.get("stop")), atNs);
      }
      if (atNs >= durationNs) {
        warnings.add(
            event
                .get("at")
                .describe("never happens: the run ends at " + Words.seconds(durationNs)));
      }
    }
    return deletions;
  }
}
