package io.skymesh.scenario.expect;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;
import io.skymesh.scenario.ExpectableFigure;
import io.skymesh.scenario.Expectation;
import io.skymesh.scenario.Selection;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the limits of one figure in {@code expect}: a bare value, or {@code min} and {@code max}.
 */
final class LimitsReader {
  /** A figure's name ends in its unit. This is that unit, in the base unit of its kind. */
  private static final List<Unit> UNITS =
      List.of(
          new Unit("Ms", Quantity.TIME, 1e6),
          new Unit("Us", Quantity.TIME, 1e3),
          new Unit("Bps", Quantity.RATE, 1),
          new Unit("Bytes", Quantity.SIZE, 1),
          new Unit("S", Quantity.TIME, 1e9));

  private final ExpectableFigure figure;
  private final @Nullable Unit unit;
  private final ValueType<Double> limit;
  private final Key<Double> min;
  private final Key<Double> max;

  private record Unit(Pattern names, Quantity kind, double size) {
    Unit(String suffix, Quantity kind, double size) {
      this(Pattern.compile(".*[a-z\\d]" + suffix), kind, size);
    }
  }

  LimitsReader(ExpectableFigure figure) {
    this.figure = figure;
    unit =
        UNITS.stream()
            .filter(each -> each.names().matcher(figure.key()).matches())
            .findFirst()
            .orElse(null);
    limit = ValueType.of(this::limit, this::limitSchema);
    min = Key.optional("min", limit, "The lowest acceptable value.");
    max = Key.optional("max", limit, "The highest acceptable value.");
  }

  /** The figure's key, whose value is left for {@link #read}. */
  Key<ConfigValue> key() {
    return Key.optional(
        figure.key(),
        ValueType.of(value -> value, this::schema),
        "Limits for this figure: "
            + figure.title()
            + (figure.moreIsBetter()
                ? ". A bare value is the minimum."
                : ". A bare value is the maximum."));
  }

  Map<String, Object> schema() {
    return Map.of("anyOf", List.of(limit.schema(), ValueType.section(min, max).schema()));
  }

  Expectation read(ConfigValue value, Selection selection) {
    if (!value.isMapping()) {
      return figure.moreIsBetter()
          ? new Expectation.Within(figure.key(), selection, limit(value), Double.POSITIVE_INFINITY)
          : new Expectation.Within(figure.key(), selection, Double.NEGATIVE_INFINITY, limit(value));
    }
    Settings range = ValueType.section(min, max).read(value);
    double lowest = range.find(min).orElse(Double.NEGATIVE_INFINITY);
    double highest = range.find(max).orElse(Double.POSITIVE_INFINITY);
    if (range.isEmpty() || lowest > highest) {
      throw range.fault("expected 'min', 'max' or both, in that order of size");
    }
    return new Expectation.Within(figure.key(), selection, lowest, highest);
  }

  private boolean isShare() {
    return figure.min() == 0 && figure.max() == 1;
  }

  private double limit(ConfigValue value) {
    String text = value.text().strip();
    String percent = text.replaceFirst("\\h*%$", "");
    double number;
    if (Quantity.NUMBER.matcher(text).matches() || (unit == null && !isShare())) {
      return ValueType.number(figure.min(), figure.max()).read(value);
    } else if (unit != null) {
      try {
        number = unit.kind().parse(text) / unit.size();
      } catch (BadInputException e) {
        throw value.fault(RunFailedException.describe(e));
      }
    } else if (Quantity.NUMBER.matcher(percent).matches()) {
      number = new BigDecimal(percent).movePointLeft(2).doubleValue();
    } else {
      throw value.fault("expected a share such as 0.95 or 95%, but found " + Text.quote(text));
    }
    if (number < figure.min() || number > figure.max()) {
      throw value.fault(Text.quote(text) + " is outside the values that this figure can have");
    }
    // Without this rounding, a limit such as 0.07s would miss the figure 70 by the last bit.
    return Double.parseDouble(Text.format("%.14e", number));
  }

  private Map<String, Object> limitSchema() {
    if (unit == null && !isShare()) {
      return ValueType.number(figure.min(), figure.max()).schema();
    }
    String suffixes = unit == null ? "%" : String.join("|", unit.kind().units());
    return Map.of(
        "anyOf",
        List.of(
            ValueType.number(figure.min(), figure.max()).schema(),
            Map.of("type", "string", "pattern", "^[-+.\\deE]+ *(" + suffixes + ")$")));
  }
}
