package io.skymesh.report.page;

import io.skymesh.core.Text;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Places values along one side of a plot. */
record Axis(double least, double most, boolean logarithmic, List<Tick> ticks) {
  /** A labelled value. */
  record Tick(double value, String label) {}

  /** With round ends and steps. */
  static Axis linear(double least, double most) {
    double span = most > least ? most - least : Math.max(Math.abs(most), 1);
    double power = Math.pow(10, Math.floor(Math.log10(span / 5)));
    double step =
        power
            * DoubleStream.of(1, 2, 5, 10)
                .filter(factor -> span / (factor * power) <= 6)
                .findFirst()
                .orElse(10);
    long first = (long) Math.floor(least / step + 1e-9);
    long last = Math.max((long) Math.ceil(most / step - 1e-9), first + 1);
    return new Axis(
        first * step,
        last * step,
        false,
        LongStream.rangeClosed(first, last)
            .mapToObj(i -> new Tick(i * step, label(i * step)))
            .toList());
  }

  /** With a tick at each of some values, and room at both ends. */
  static Axis through(List<Tick> ticks, boolean logarithmic) {
    double least = ticks.stream().mapToDouble(Tick::value).min().orElse(0);
    double most = ticks.stream().mapToDouble(Tick::value).max().orElse(1);
    double margin =
        logarithmic ? Math.pow(most / least, 0.08) : most == least ? 1 : (most - least) * 0.08;
    return logarithmic
        ? new Axis(least / margin, most * margin, true, ticks)
        : new Axis(least - margin, most + margin, false, ticks);
  }

  /** From 0 at one end to 1 at the other. */
  double share(double value) {
    return logarithmic
        ? Math.log(value / least) / Math.log(most / least)
        : (value - least) / (most - least);
  }

  static String label(double value) {
    int thousands =
        Math.abs(value) < 1e4 ? 0 : Math.min((int) (Math.log10(Math.abs(value)) / 3), 3);
    return Text.number(value / Math.pow(1e3, thousands))
        + List.of("", " k", " M", " G").get(thousands);
  }
}
