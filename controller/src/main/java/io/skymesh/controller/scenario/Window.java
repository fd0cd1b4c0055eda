package io.skymesh.controller.scenario;

import io.skymesh.core.Words;

/** Reads the {@code start} and {@code stop} of a flow or an app. */
final class Window {
  private Window() {}

  static Roll.Span read(Value entry, long durationNs) {
    Value start = entry.get("start", "0s");
    long startNs = start.timeNs("0s", ScenarioLoader.LONGEST_RUN);
    long stopNs =
        entry.get("stop", ScenarioLoader.LONGEST_RUN).timeNs("0s", ScenarioLoader.LONGEST_RUN);
    if (startNs >= durationNs) {
      throw start.fault("is not before the end of the run, at " + Words.seconds(durationNs));
    }
    if (stopNs <= startNs) {
      throw entry.get("stop").fault("is not after the start, at " + Words.seconds(startNs));
    }
    return new Roll.Span(startNs, Math.min(stopNs, durationNs));
  }
}
