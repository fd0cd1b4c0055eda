package io.skymesh.report.plot;

import java.util.List;

/** A way to draw series. The series at an index of a panel has the style at that index. */
interface Chart {
  double SAMPLE_WIDTH = 38;

  /** Draws the axes and the series below {@code top}, and returns where the drawing ends. */
  double drawPanel(List<Plot.Series> panel, double top);

  /** Draws a series' entry in the legend, just as the series is drawn in the panel. */
  void drawSample(int index, double left, double middle);
}
