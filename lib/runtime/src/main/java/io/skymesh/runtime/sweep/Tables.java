package io.skymesh.runtime.sweep;

import io.skymesh.core.Text;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Formats a sweep's tables, for a terminal and as CSV. */
final class Tables {
  private Tables() {}

  /** Lines up the columns. */
  static String aligned(List<List<String>> rows) {
    int[] widths =
        IntStream.range(0, rows.getFirst().size())
            .map(i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0) + 2)
            .toArray();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(i -> Text.format("%-" + widths[i] + "s", Text.printable(row.get(i))))
                    .collect(Collectors.joining())
                    .stripTrailing())
        .collect(Collectors.joining("\n", "", "\n"));
  }

  static String cell(double value) {
    return Double.isFinite(value) ? Text.number(value) : "";
  }

  /** Joins groups of cells into one line. */
  static String csvLine(List<List<String>> groups) {
    return groups.stream()
        .flatMap(List::stream)
        .map(Text::csvCell)
        .collect(Collectors.joining(",", "", "\n"));
  }
}
