package io.skymesh.report.plot;

import io.skymesh.core.Text;
import java.util.List;

/**
 * Draws series as horizontal bars, which leave room for any name on the left and for each value on
 * the right. A bar always starts at 0. A logarithmic axis has no such start, so means that span
 * decades are drawn as markers instead.
 */
final class BarChart implements Chart {
  private static final double ROW = 18;
  private static final double THICKNESS = 14;
  private static final double GROUP_GAP = 10;
  private static final double MAX_NAME_WIDTH = 170;
  private static final double MAX_VALUE_WIDTH = 170;
  private static final double FONT = 12;
  private static final int MIN_DIGITS = 3;
  private static final int MAX_GAPS = 5;

  private final Plot plot;
  private final Steps.Named steps;
  private final Svg svg;
  private final Caption caption;
  private final int digits;
  private final List<List<String>> names;
  private final Axis axis;

  BarChart(Plot plot, Steps.Named steps, Svg svg, Caption caption) {
    this.plot = plot;
    this.steps = steps;
    this.svg = svg;
    this.caption = caption;
    List<Estimate> known = plot.known().toList();
    digits = Numbers.digitsToTellApart(known, plot.measure(), MIN_DIGITS);
    names =
        steps.names().stream()
            .map(name -> TextLayout.wrapLabel(name, FONT, MAX_NAME_WIDTH))
            .toList();
    double nameWidth = TextLayout.widest(names.stream().flatMap(List::stream).toList(), FONT);
    List<String> values =
        plot.series().stream().flatMap(each -> each.estimates().stream()).map(this::value).toList();
    double valueWidth = Math.min(TextLayout.widest(values, FONT), MAX_VALUE_WIDTH);
    axis =
        new Axis(
            Scale.ofEstimates(known, plot.measure(), true, MAX_GAPS),
            false,
            Svg.MARGIN + nameWidth + 12,
            Svg.WIDTH - Svg.MARGIN - valueWidth - 12);
    defineHatches();
  }

  private void defineHatches() {
    svg.add("<defs>");
    for (int i = 1; i < Math.min(plot.series().size(), SeriesStyle.ALL.size()); i++) {
      svg.add(
          "<pattern id=\"%1$s\" width=\"%2$d\" height=\"%2$d\" patternUnits=\"userSpaceOnUse\">"
              + "<path d=\"%3$s\" fill=\"none\" stroke=\"%4$s\" stroke-width=\"0.8\"/></pattern>",
          hatchId(i), SeriesStyle.TILE, SeriesStyle.ALL.get(i).hatch(), Svg.INK);
    }
    svg.add("</defs>");
  }

  private String hatchId(int index) {
    return "hatch-" + plot.id() + "-" + index;
  }

  private String value(Estimate estimate) {
    if (!estimate.isKnown()) {
      return "no value";
    }
    String note = plot.note(estimate);
    return Numbers.significant(estimate.mean(), digits)
        + (plot.isPartial(estimate) ? " (" + note + ")" : note);
  }

  private double groupHeight(int step, int bars) {
    return Math.max(bars * ROW, Svg.height(names.get(step).size(), FONT)) + GROUP_GAP;
  }

  @Override
  public double drawPanel(List<Plot.Series> panel, double top) {
    List<String> title = TextLayout.wrap(steps.title(), Svg.FONT, Svg.TEXT_WIDTH);
    double start = svg.lines("y-title", Svg.MARGIN, top, "start", Svg.FONT, title) + 4;
    double bottom = start;
    for (int step = 0; step < names.size(); step++) {
      bottom += groupHeight(step, panel.size());
    }
    Scale scale = axis.scale();
    axis.drawGrid(svg, start, bottom);
    axis.drawLine(svg, bottom, axis.start(), axis.end());
    if (!scale.logarithmic()) {
      svg.line("axis", axis.pixel(0), start, axis.pixel(0), bottom, Svg.INK);
    }
    double y = start;
    for (int step = 0; step < names.size(); step++) {
      double middle = y + groupHeight(step, panel.size()) / 2;
      double nameTop = middle - Svg.height(names.get(step).size(), FONT) / 2;
      if (step > 0 && (panel.size() > 1 || scale.logarithmic())) {
        svg.line("separator", Svg.MARGIN, y, Svg.WIDTH - Svg.MARGIN, y, "#e2e2e2");
      }
      svg.lines("y-label", axis.start() - 10, nameTop, "end", FONT, names.get(step));
      for (int i = 0; i < panel.size(); i++) {
        drawRow(
            i, panel.get(i).estimates().get(step), middle + (i - (panel.size() - 1) / 2.0) * ROW);
      }
      y += groupHeight(step, panel.size());
    }
    return axis.drawLabels(
        svg,
        scale.ticks(),
        Numbers.labels(scale.ticks()),
        scale.title(plot.measure().label()),
        bottom + Axis.TICK);
  }

  private void drawRow(int index, Estimate estimate, double middle) {
    svg.text("value", axis.end() + 12, middle, "start", FONT, value(estimate));
    if (!estimate.isKnown()) {
      return;
    }
    SeriesStyle style = SeriesStyle.ALL.get(index);
    double x = axis.pixel(estimate.mean());
    if (axis.scale().logarithmic()) {
      axis.drawInterval(svg, caption, plot.measure(), estimate, middle, style.colour());
      style.drawMarker(svg, "marker", x, middle, plot.isPartial(estimate));
    } else {
      drawBar("bar", index, axis.pixel(0), x, middle, plot.isPartial(estimate));
      svg.add("<g stroke-width=\"1.5\">");
      axis.drawInterval(svg, caption, plot.measure(), estimate, middle, "#000");
      svg.add("</g>");
    }
  }

  /** A hollow bar keeps a faint hatch, which still tells its series. */
  private void drawBar(String kind, int index, double from, double to, double y, boolean hollow) {
    SeriesStyle style = SeriesStyle.ALL.get(index);
    String box =
        Text.format(
            "x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.0f\"",
            Math.min(from, to), y - THICKNESS / 2, Math.abs(to - from), THICKNESS);
    svg.add(
        "<rect class=\"%s\" %s fill=\"%s\" fill-opacity=\"%s\" stroke=\"%s\""
            + " stroke-dasharray=\"%s\"/>",
        kind,
        box,
        hollow ? "#fff" : style.colour(),
        hollow ? "1" : "0.55",
        style.colour(),
        hollow ? "4 2" : "none");
    if (!style.hatch().isEmpty()) {
      svg.add(
          "<rect class=\"hatch\" %s fill=\"url(#%s)\" opacity=\"%s\"/>",
          box, hatchId(index), hollow ? "0.25" : "0.7");
    }
  }

  @Override
  public void drawSample(int index, double left, double middle) {
    if (axis.scale().logarithmic()) {
      SeriesStyle.ALL.get(index).drawMarker(svg, "sample", left + SAMPLE_WIDTH - 8, middle, false);
    } else {
      drawBar("sample", index, left, left + SAMPLE_WIDTH, middle, false);
    }
  }
}
