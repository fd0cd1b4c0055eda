package io.skymesh.report.plot;

import java.util.ArrayList;
import java.util.List;

/**
 * Spreads series over panels, and parts a group only if it has more series than there are styles.
 */
final class Panels {
  private Panels() {}

  /**
   * Splits the series evenly, in their order.
   *
   * @param groupSizes as in {@link Plot}
   */
  static List<List<Plot.Series>> of(List<Plot.Series> series, List<Integer> groupSizes) {
    int styles = SeriesStyle.ALL.size();
    int groupSize = groupSizes.isEmpty() ? 1 : groupSizes.getFirst();
    if (groupSize > styles) {
      List<Integer> inner = groupSizes.subList(1, groupSizes.size());
      return split(series, groupSize).stream().flatMap(group -> of(group, inner).stream()).toList();
    }
    int groups = Math.ceilDiv(series.size(), groupSize);
    int panels = Math.ceilDiv(groups, styles / groupSize);
    return split(series, Math.ceilDiv(groups, panels) * groupSize);
  }

  private static List<List<Plot.Series>> split(List<Plot.Series> series, int size) {
    List<List<Plot.Series>> parts = new ArrayList<>();
    for (int first = 0; first < series.size(); first += size) {
      parts.add(series.subList(first, Math.min(first + size, series.size())));
    }
    return parts;
  }
}
