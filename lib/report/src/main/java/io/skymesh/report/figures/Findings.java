package io.skymesh.report.figures;

import io.skymesh.scenario.Expectation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What only the runtime can find out about a run, after the run has ended.
 *
 * @param figures those that apps have printed, and {@code hopStretch} if it is expected
 * @param appFailures for each required app, how it failed, or empty text if it did not
 */
public record Findings(Map<String, Double> figures, Map<String, String> appFailures) {
  public static final int MAX_APP_FIGURES = 256;

  private static final int PART_ENTRIES = 20;

  public static final Findings NONE = new Findings(Map.of(), Map.of());

  public Findings {
    figures = Map.copyOf(figures);
    appFailures = Map.copyOf(appFailures);
  }

  /** Whether a run with these expectations can have such findings. */
  public boolean fit(List<Expectation> expectations) {
    return figures.keySet().stream()
            .allMatch(
                key ->
                    key.startsWith(Expectation.APP_PREFIX) || key.equals(Expectation.HOP_STRETCH))
        && figures.size() <= MAX_APP_FIGURES + 1
        && appFailures.keySet().stream()
            .allMatch(name -> expectations.contains(new Expectation.AppSucceeds(name)));
  }

  public Findings plus(Findings other) {
    return new Findings(merged(figures, other.figures), merged(appFailures, other.appFailures));
  }

  private static <V> Map<String, V> merged(Map<String, V> first, Map<String, V> second) {
    Map<String, V> both = new HashMap<>(first);
    both.putAll(second);
    return both;
  }

  /**
   * Cuts the findings into parts that each fit a request to the controller. There is at least one.
   */
  public List<Findings> parts() {
    List<Findings> parts = new ArrayList<>(List.of(NONE));
    Stream.concat(
            figures.entrySet().stream()
                .map(figure -> new Findings(Map.ofEntries(figure), Map.of())),
            appFailures.entrySet().stream().map(app -> new Findings(Map.of(), Map.ofEntries(app))))
        .forEach(
            one -> {
              Findings last = parts.getLast();
              parts.add(
                  last.figures.size() + last.appFailures.size() < PART_ENTRIES
                      ? parts.removeLast().plus(one)
                      : one);
            });
    return parts;
  }
}
