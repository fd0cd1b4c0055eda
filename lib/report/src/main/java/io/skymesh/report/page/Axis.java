package io.skymesh.report.page;

import io.skymesh.core.Text;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Places values along one side of a plot. */
record Axis(double min, double max, boolean logarithmic, List<Tick> ticks) {
  /** A labelled value. */
  record Tick(double value, String label) {}

  /** Makes a linear axis whose ends and steps are round numbers. */
  static Axis linear(double min, double max) {
    double span = max > min ? max - min : Math.max(Math.abs(max), 1);
    double power = Math.pow(10, Math.floor(Math.log10(span / 5)));
    double step =
        power
            * DoubleStream.of(1, 2, 5, 10)
                .filter(factor -> span / (factor * power) <= 6)
                .findFirst()
                .orElse(10);
    long first = (long) Math.floor(min / step + 1e-9);
    long last = Math.max((long) Math.ceil(max / step - 1e-9), first + 1);
    return new Axis(
        first * step,
        last * step,
        false,
        LongStream.rangeClosed(first, last)
            .mapToObj(i -> new Tick(i * step, label(i * step)))
            .toList());
  }

  /** Makes an axis with the given ticks and a margin at both ends. */
  static Axis withTicks(List<Tick> ticks, boolean logarithmic) {
    double min = ticks.stream().mapToDouble(Tick::value).min().orElse(0);
    double max = ticks.stream().mapToDouble(Tick::value).max().orElse(1);
    double margin = logarithmic ? Math.pow(max / min, 0.08) : max == min ? 1 : (max - min) * 0.08;
    return logarithmic
        ? new Axis(min / margin, max * margin, true, ticks)
        : new Axis(min - margin, max + margin, false, ticks);
  }

  /** A value's place on the axis, from 0 at one end to 1 at the other. */
  double share(double value) {
    return logarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
  }

  static String label(double value) {
    int thousands =
        Math.abs(value) < 1e4 ? 0 : Math.min((int) (Math.log10(Math.abs(value)) / 3), 3);
    return Text.number(value / Math.pow(1e3, thousands))
        + List.of("", " k", " M", " G").get(thousands);
  }
}
