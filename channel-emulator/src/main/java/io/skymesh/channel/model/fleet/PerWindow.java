package io.skymesh.channel.model.fleet;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps something that is derived from the fleet's bounds, for as long as those bounds are kept.
 */
public final class PerWindow<T> {
  private final Fleet fleet;
  private final Function<FleetBounds, T> derivation;
  private @Nullable Entry<T> latest;
  private @Nullable Entry<T> before;

  private record Entry<T>(FleetBounds bounds, T value) {}

  public PerWindow(Fleet fleet, Function<FleetBounds, T> derivation) {
    this.fleet = fleet;
    this.derivation = derivation;
  }

  /** The value for the window around a time. */
  public T at(long timeNs) {
    FleetBounds bounds = fleet.boundsAt(timeNs);
    if (latest != null && latest.bounds.equals(bounds)) {
      return latest.value;
    }
    Entry<T> wanted =
        before != null && before.bounds.equals(bounds)
            ? before
            : new Entry<>(bounds, derivation.apply(bounds));
    before = latest;
    latest = wanted;
    return wanted.value;
  }

  void clear() {
    latest = null;
    before = null;
  }
}
