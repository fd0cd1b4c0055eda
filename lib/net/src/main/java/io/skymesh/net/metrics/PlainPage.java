package io.skymesh.net.metrics;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * A node's meters in Prometheus's text format. In each of 500 daemons, Micrometer would cost
 * megabytes of memory, and milliseconds at every scrape.
 */
public final class PlainPage {
  static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /** Java writes a double of this size or more with an exponent. */
  private static final double MIN_WITH_EXPONENT = 1e7;

  private final Map<String, Family> families = new TreeMap<>();

  private record Family(String head, List<Series> series) {}

  private record Series(String start, Meter meter) {}

  public synchronized void add(Meter meter) {
    String name = meter.name().replace('.', '_') + (meter.isCounter() ? "_total" : "");
    String type = meter.isCounter() ? "counter" : "gauge";
    families
        .computeIfAbsent(
            name,
            _ ->
                new Family(
                    "# HELP " + name + " " + meter.help() + "\n# TYPE " + name + " " + type + "\n",
                    new ArrayList<>()))
        .series()
        .add(new Series(name + labels(meter.labels()) + " ", meter));
  }

  synchronized String render() {
    StringBuilder page = new StringBuilder();
    for (Family family : families.values()) {
      page.append(family.head());
      for (Series series : family.series()) {
        double value = series.meter().value().getAsDouble();
        page.append(series.start());
        if (value == Math.rint(value) && Math.abs(value) < MIN_WITH_EXPONENT) {
          page.append((long) value).append(".0\n");
        } else {
          page.append(value).append('\n');
        }
      }
    }
    return page.toString();
  }

  private static String labels(List<String> words) {
    StringJoiner labels = new StringJoiner(",", "{", "}").setEmptyValue("");
    for (int i = 0; i < words.size(); i += 2) {
      String value =
          words.get(i + 1).replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
      labels.add(words.get(i) + "=\"" + value + "\"");
    }
    return labels.toString();
  }
}
