package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;
import java.util.List;
import java.util.Map;

/**
 * How fast scenario time runs in a real-time runtime.
 *
 * @param factor the minimum number of real seconds that one scenario second takes
 * @param elastic whether time slows further while the host cannot keep up
 */
public record TimeScale(double factor, boolean elastic) {
  public static final TimeScale REAL = new TimeScale(1, false);

  private static final int MAX_FACTOR = 1_000;

  public static final Key<TimeScale> KEY =
      Key.of(
          "timeScale",
          ValueType.of(
              TimeScale::read,
              () ->
                  Map.of(
                      "anyOf",
                      List.of(ValueType.number(1, MAX_FACTOR).schema(), Map.of("const", "auto")))),
          "1",
          "How many real seconds one scenario second takes. With auto, time slows only while the"
              + " host cannot keep up.");

  private static TimeScale read(ConfigValue value) {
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
