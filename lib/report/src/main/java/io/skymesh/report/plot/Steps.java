package io.skymesh.report.plot;

import java.util.List;

/** The values of what was varied, at each of which a series has an estimate. */
public sealed interface Steps {
  /**
   * Steps on a number line.
   *
   * @param rows the first places the steps; any others change together with it
   * @param remarks sentences for the caption
   */
  record Numeric(List<Row> rows, List<String> remarks) implements Steps {
    List<Double> positions() {
      return rows.getFirst().values();
    }
  }

  /** One quantity's name, and its value and the label of its tick at each step. */
  record Row(String title, List<Double> values, List<String> labels) {
    /** A row of plain numbers, whose title has their unit. */
    public Row(String title, List<Double> values) {
      this(title, values, Numbers.labels(values));
    }
  }

  /** Steps that have names and no order. */
  record Named(String title, List<String> names) implements Steps {}
}
