package io.skymesh.report.plot;

import java.util.List;
import java.util.stream.Stream;

/**
 * One measure at several steps, in one or more series. Numeric steps give lines, and named steps
 * give bars. A plot with more series than there are styles has several panels with the same axes.
 *
 * @param id differs between the plots of one page; only letters, digits and {@code _.-}
 * @param description says what is plotted, in the file but not in the picture
 * @param legendTitle what the series differ in; empty if their names say so
 * @param groupSizes how many series in a row form a group, then a group within that, and so on
 * @param seeds how many runs a complete estimate rests on
 */
public record Plot(
    String id,
    String description,
    Measure measure,
    Steps steps,
    String legendTitle,
    List<Series> series,
    List<Integer> groupSizes,
    int seeds) {

  /** A line or a set of bars, with an estimate for each step. A lone series needs no name. */
  public record Series(String name, List<Estimate> estimates) {}

  /** The plot as an SVG document, which can also stand inside an HTML page. */
  public String svg() {
    Svg svg = new Svg();
    Caption caption = new Caption(this);
    Chart chart =
        switch (steps) {
          case Steps.Numeric numeric -> new LineChart(this, numeric, svg, caption);
          case Steps.Named named -> new BarChart(this, named, svg, caption);
        };
    double y = Svg.MARGIN;
    for (List<Series> panel : Panels.of(series, groupSizes)) {
      y = Legend.draw(svg, chart, legendTitle, panel, y);
      y = chart.drawPanel(panel, y) + Svg.MARGIN;
    }
    return svg.document(measure.label(), description, caption.draw(svg, y) + Svg.MARGIN);
  }

  /** The estimates that have a mean. */
  Stream<Estimate> known() {
    return series.stream().flatMap(each -> each.estimates().stream()).filter(Estimate::isKnown);
  }

  boolean isPartial(Estimate estimate) {
    return estimate.count() < seeds;
  }

  /** What must be written beside an estimate; empty for most. */
  String note(Estimate estimate) {
    return (isPartial(estimate) ? "n=" + estimate.count() : "")
        + (estimate.degraded() ? Estimate.DEGRADED_SIGN : "");
  }
}
