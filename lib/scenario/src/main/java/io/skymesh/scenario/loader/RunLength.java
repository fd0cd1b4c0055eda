package io.skymesh.scenario.loader;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.Text;
import io.skymesh.scenario.Scenario;
import java.util.List;
import java.util.Map;

/**
 * Declares and reads how long a run lasts.
 *
 * @param maxNs the scenario is loaded for a run of this length
 * @param stoppedNs where a repetition of a run that was stopped ends, or else {@code maxNs}
 */
public record RunLength(long maxNs, boolean untilStopped, long stoppedNs) {
  public static final String UNTIL_STOPPED = "until-stopped";
  private static final ValueType<Long> TIME = ValueType.timeNs("1ms", Scenario.MAX_DURATION);

  public static final Key<ConfigValue> DURATION =
      Key.required(
          "duration",
          ValueType.of(
              value -> value,
              () -> Map.of("anyOf", List.of(TIME.schema(), Map.of("const", UNTIL_STOPPED)))),
          "The length of the run, or " + UNTIL_STOPPED + ".");
  static final Key<Long> MAX_DURATION =
      Key.of(
          "maxDuration",
          TIME,
          Scenario.MAX_DURATION,
          "When a run of " + UNTIL_STOPPED + " ends if nobody has stopped it.");
  public static final Key<Long> STOPPED_AT =
      Key.optional(
          "stoppedAt",
          TIME,
          "Stops a run of "
              + UNTIL_STOPPED
              + " at this time, to repeat one that was stopped then.");

  static RunLength read(Settings scenario) {
    ConfigValue duration = scenario.get(DURATION);
    if (duration.isList()
        || duration.isMapping()
        || !duration.text().matches("(?i)until.*|forever")) {
      scenario.warnUnused(
          "it goes with 'duration: " + UNTIL_STOPPED + "'", MAX_DURATION, STOPPED_AT);
      return new RunLength(TIME.read(duration), false, TIME.read(duration));
    }
    duration.oneOf("duration", List.of(UNTIL_STOPPED));
    long maxNs = scenario.get(MAX_DURATION);
    long stoppedNs = scenario.find(STOPPED_AT).orElse(maxNs);
    if (stoppedNs > maxNs) {
      throw scenario.fault(STOPPED_AT, "is after maxDuration, at " + Text.seconds(maxNs));
    }
    return new RunLength(maxNs, true, stoppedNs);
  }
}
