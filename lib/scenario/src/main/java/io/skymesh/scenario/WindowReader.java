package io.skymesh.scenario;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.Text;
import java.util.List;

/** Declares and reads {@code start} and {@code stop}, which several sections of a scenario have. */
public final class WindowReader {
  /** A time within the longest possible run. */
  public static final ValueType<Long> TIME = ValueType.timeNs("0s", Scenario.MAX_DURATION);

  public static final Key<Long> START =
      Key.of("start", TIME, "0s", "The time at which this starts.");
  public static final Key<Long> STOP =
      Key.optional(
          "stop", TIME, "The time at which this stops. The default is the end of the run.");
  public static final List<Key<?>> KEYS = List.of(START, STOP);

  private WindowReader() {}

  public static TimeSpan read(Settings entry, long durationNs) {
    long startNs = startNs(entry, durationNs);
    long stopNs = entry.get(STOP, Scenario.MAX_DURATION);
    if (stopNs <= startNs) {
      throw entry.fault(STOP, "is not after the start, at " + Text.seconds(startNs));
    }
    if (stopNs > durationNs) {
      entry.warnUnused("the run ends earlier, at " + Text.seconds(durationNs), STOP);
    }
    return new TimeSpan(startNs, Math.min(stopNs, durationNs));
  }

  public static long startNs(Settings entry, long durationNs) {
    long startNs = entry.get(START);
    if (startNs >= durationNs) {
      throw entry.fault(START, "is not before the end of the run, at " + Text.seconds(durationNs));
    }
    return startNs;
  }
}
