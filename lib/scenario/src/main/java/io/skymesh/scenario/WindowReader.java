package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Text;

/** Reads the {@code start} and {@code stop} of a flow or an app. */
final class WindowReader {
  private WindowReader() {}

  static NodeList.Span read(ConfigValue entry, long durationNs) {
    ConfigValue start = entry.get("start", "0s");
    long startNs = start.timeNs("0s", ScenarioLoader.MAX_DURATION);
    long stopNs =
        entry.get("stop", ScenarioLoader.MAX_DURATION).timeNs("0s", ScenarioLoader.MAX_DURATION);
    if (startNs >= durationNs) {
      throw start.fault("is not before the end of the run, at " + Text.seconds(durationNs));
    }
    if (stopNs <= startNs) {
      throw entry.get("stop").fault("is not after the start, at " + Text.seconds(startNs));
    }
    return new NodeList.Span(startNs, Math.min(stopNs, durationNs));
  }
}
