package io.skymesh.report.plot;

import java.util.List;

/** Names the series of a panel, in as many columns as their names allow. */
final class Legend {
  private static final double INDENT = Chart.SAMPLE_WIDTH + 6;
  private static final double COLUMN_GAP = 14;
  private static final double FONT = 12;

  private Legend() {}

  /** Draws below {@code top}, and returns where the legend ends. */
  static double draw(Svg svg, Chart chart, String title, List<Plot.Series> panel, double top) {
    List<String> names = panel.stream().map(Plot.Series::name).toList();
    if (names.equals(List.of(""))) {
      return top;
    }
    List<String> heading = TextLayout.wrap(title, FONT, Svg.TEXT_WIDTH);
    double y = svg.lines("legend-title", Svg.MARGIN, top, "start", FONT, heading) + 2;
    double columnWidth = INDENT + TextLayout.widest(names, FONT) + COLUMN_GAP;
    int columns = Math.max((int) ((Svg.TEXT_WIDTH + COLUMN_GAP) / columnWidth), 1);
    double bottom = y;
    for (int i = 0; i < names.size(); i++) {
      y = i % columns == 0 ? bottom : y;
      double left = Svg.MARGIN + (i % columns) * columnWidth;
      List<String> lines = TextLayout.wrapLabel(names.get(i), FONT, Svg.TEXT_WIDTH - INDENT);
      svg.add("<g class=\"legend\">");
      chart.drawSample(i, left, y + Svg.height(1, FONT) / 2);
      bottom = Math.max(bottom, svg.lines("name", left + INDENT, y, "start", FONT, lines) + 3);
      svg.add("</g>");
    }
    return bottom + 4;
  }
}
