package io.skymesh.report.plot;

import java.util.List;

/**
 * How one series is drawn. Any two styles differ in every part, so a plot reads without colour. The
 * colours are Okabe and Ito's, which stay apart for the colour-blind.
 *
 * @param marker a path around the origin
 * @param hatch a path in a square tile of {@link #TILE} pixels; empty for a plain bar
 */
record SeriesStyle(String colour, String marker, String dashes, String hatch) {
  static final int TILE = 6;
  static final double MARKER_RADIUS = 5;

  private static final String RISING = "M-1 1l2-2M0 6L6 0M5 7l2-2";
  private static final String FALLING = "M-1 5l2 2M0 0L6 6M5-1l2 2";

  static final List<SeriesStyle> ALL =
      List.of(
          new SeriesStyle("#0072b2", "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z", "none", ""),
          new SeriesStyle("#d55e00", "M-3.6-3.6h7.2v7.2h-7.2z", "7 3", RISING),
          new SeriesStyle("#009e73", "M0-5L4.8 3.4H-4.8z", "2 2.5", FALLING),
          new SeriesStyle("#cc79a7", "M0-5L5 0L0 5L-5 0z", "8 2.5 2 2.5", RISING + FALLING),
          new SeriesStyle("#e69f00", "M0 5L4.8-3.4H-4.8z", "13 4", "M3 0v6"),
          new SeriesStyle(
              "#56b4e9",
              "M-1.8-5h3.6v3.2H5v3.6H1.8V5h-3.6V1.8H-5v-3.6h3.2z",
              "7 2 2 2 2 2",
              "M2.5 2.5h1v1h-1z"),
          new SeriesStyle("#444444", "M5 0L-3.4 4.8V-4.8z", "4 5", "M0 3h6"),
          new SeriesStyle("#8c6d31", "M-5 0L3.4 4.8V-4.8z", "2 6", "M3 0v6M0 3h6"));

  void drawMarker(Svg svg, String kind, double x, double y, boolean hollow) {
    svg.add(
        "<path class=\"%s\" transform=\"translate(%.1f %.1f)\" d=\"%s\" fill=\"%s\" stroke=\"%s\""
            + " stroke-width=\"1.3\"/>",
        kind, x, y, marker, hollow ? "#fff" : colour, colour);
  }

  void drawLine(Svg svg, String kind, CharSequence path) {
    svg.add(
        "<path class=\"%s\" d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.7\""
            + " stroke-dasharray=\"%s\" stroke-linejoin=\"round\"/>",
        kind, path, colour, dashes);
  }
}
