package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;

/**
 * How fast scenario time runs in a real-time runtime.
 *
 * @param factor how many real seconds one of the scenario takes at least
 * @param elastic whether it takes longer when the host cannot keep up
 */
public record TimeScale(double factor, boolean elastic) {
  public static final TimeScale REAL = new TimeScale(1, false);

  private static final int MAX_FACTOR = 1_000;

  static TimeScale read(ConfigValue value) {
    if (value.text().equals("auto")) {
      return new TimeScale(1, true);
    }
    double factor =
        Quantity.NUMBER.matcher(value.text()).matches() ? Double.parseDouble(value.text()) : 0;
    if (factor < 1 || factor > MAX_FACTOR) {
      throw value.fault(
          "expected auto or a number from 1 to "
              + MAX_FACTOR
              + ", but found "
              + Text.quote(value.text()));
    }
    return new TimeScale(factor, false);
  }
}
