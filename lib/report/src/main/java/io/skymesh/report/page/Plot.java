package io.skymesh.report.page;

import io.skymesh.core.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Draws a chart as SVG, in colours that stay apart for the colour-blind (Okabe and Ito's). */
public final class Plot {
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444");
  private static final List<String> DASHES = List.of("none", "7 4", "2 3");
  private static final int WIDTH = 560;
  private static final int LEFT = 62;
  private static final int RIGHT = 540;
  private static final int TOP = 40;
  private static final int BOTTOM = 250;
  private static final int LEGEND_ROW = 18;

  private final String title;
  private final String xLabel;
  private final List<Series> all = new ArrayList<>();
  private final StringBuilder svg = new StringBuilder();
  private @Nullable Axis fixedXAxis;
  private boolean fromZero = true;

  /** How a series is drawn. */
  public enum Style {
    LINE,
    /** Points with their confidence intervals, joined by a line. */
    POINTS,
    BARS
  }

  /**
   * One value. A line breaks where y is NaN.
   *
   * @param halfWidth half the width of the value's confidence interval; NaN if it has none
   * @param note a few characters to write beside the value; may be empty
   */
  public record Point(double x, double y, double halfWidth, String note) {
    public Point(double x, double y) {
      this(x, y, Double.NaN, "");
    }
  }

  private record Series(String name, Style style, List<Point> points) {}

  public Plot(String title, String xLabel) {
    this.title = title;
    this.xLabel = xLabel;
  }

  public Plot add(String name, Style style, List<Point> points) {
    all.add(new Series(name, style, points));
    return this;
  }

  /** Labels just these places on the x axis, which is logarithmic if they span two decades. */
  public Plot ticks(Map<Double, String> labels) {
    NavigableMap<Double, String> sorted = new TreeMap<>(labels);
    boolean wide = sorted.firstKey() > 0 && sorted.lastKey() / sorted.firstKey() >= 100;
    fixedXAxis =
        Axis.withTicks(
            sorted.entrySet().stream()
                .map(tick -> new Axis.Tick(tick.getKey(), tick.getValue()))
                .toList(),
            wide);
    fromZero = false;
    return this;
  }

  /** Puts names at 0, 1, 2... on the x axis. */
  public Plot categories(List<String> names) {
    fixedXAxis =
        new Axis(
            -0.6,
            names.size() - 0.4,
            false,
            IntStream.range(0, names.size())
                .mapToObj(i -> new Axis.Tick(i, names.get(i)))
                .toList());
    return this;
  }

  public String svg() {
    List<Point> points = all.stream().flatMap(series -> series.points().stream()).toList();
    Axis x = fixedXAxis == null ? xAxis(points) : fixedXAxis;
    List<Point> known = points.stream().filter(point -> Double.isFinite(point.y())).toList();
    double low =
        known.stream()
            .mapToDouble(point -> Math.max(point.y() - halfWidth(point), Math.min(point.y(), 0)))
            .min()
            .orElse(0);
    double high = known.stream().mapToDouble(point -> point.y() + halfWidth(point)).max().orElse(1);
    Axis y = Axis.linear(fromZero || low < high / 2 ? Math.min(low, 0) : low, high);
    int height =
        BOTTOM + 48 + (all.size() > 1 ? LEGEND_ROW * Math.ceilDiv(all.size(), legendColumns()) : 0);
    svg.setLength(0);
    put(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" font-family=\"Helvetica,"
            + " Arial, sans-serif\" font-size=\"12\" fill=\"#333\" role=\"img\">",
        WIDTH, height);
    put(
        "<title>%s</title><rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>",
        PageResources.escape(title));
    put(
        "<text x=\"14\" y=\"22\" font-size=\"14\" font-weight=\"bold\">%s</text>",
        PageResources.escape(title));
    drawAxes(x, y);
    for (int i = 0; i < all.size(); i++) {
      draw(i, x, y);
      if (all.size() > 1) {
        drawLegend(i);
      }
    }
    if (known.isEmpty()) {
      put(
          "<text x=\"%d\" y=\"140\" text-anchor=\"middle\" fill=\"#777\">nothing to show</text>",
          (LEFT + RIGHT) / 2);
    }
    return svg.append("</svg>\n").toString();
  }

  private Axis xAxis(List<Point> points) {
    double room = all.stream().anyMatch(series -> series.style() == Style.BARS) ? 1 : 0;
    double max = points.stream().mapToDouble(Point::x).max().orElse(1) + room;
    return Axis.linear(0, room > 0 ? Math.max(max, 5) : max);
  }

  private static double halfWidth(Point point) {
    return Double.isNaN(point.halfWidth()) ? 0 : point.halfWidth();
  }

  private void drawAxes(Axis x, Axis y) {
    for (Axis.Tick tick : y.ticks()) {
      double at = pixelY(y, tick.value());
      put(
          "<path d=\"M%d %.1fH%d\" stroke=\"#e3e3e3\"/><text x=\"%d\" y=\"%.1f\""
              + " text-anchor=\"end\">%s</text>",
          LEFT, at, RIGHT, LEFT - 7, at + 4, tick.label());
    }
    double labelsEndX = Double.NEGATIVE_INFINITY;
    int room = (RIGHT - LEFT) / x.ticks().size();
    for (Axis.Tick tick : x.ticks()) {
      double at = pixelX(x, tick.value());
      double size = Math.clamp(room / (0.58 * Math.max(tick.label().length(), 1)), 7, 12);
      double labelHalfWidth = 0.28 * size * tick.label().length();
      put("<path d=\"M%.1f %dv4\" stroke=\"#777\"/>", at, BOTTOM);
      if (at - labelHalfWidth >= labelsEndX) {
        put(
            "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\" font-size=\"%.1f\">%s</text>",
            at, BOTTOM + 17, size, PageResources.escape(tick.label()));
        labelsEndX = at + labelHalfWidth + 2;
      }
    }
    put("<path d=\"M%d %dH%d\" stroke=\"#777\"/>", LEFT, BOTTOM, RIGHT);
    put(
        "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\" fill=\"#666\">%s</text>",
        (LEFT + RIGHT) / 2, BOTTOM + 36, PageResources.escape(xLabel));
  }

  private void draw(int index, Axis x, Axis y) {
    Series series = all.get(index);
    String colour = COLOURS.get(index % COLOURS.size());
    double barWidth = Math.clamp(0.8 * (pixelX(x, 1) - pixelX(x, 0)) / all.size(), 0.7, 70);
    // The series are shifted sideways, so that their bars and intervals do not hide each other.
    double offsetX =
        (index - (all.size() - 1) / 2.0)
            * (series.style() == Style.BARS ? barWidth : series.style() == Style.POINTS ? 3 : 0);
    StringBuilder line = new StringBuilder();
    boolean joined = false;
    for (Point point : series.points()) {
      double left = pixelX(x, point.x()) + offsetX;
      double top = pixelY(y, point.y());
      if (Double.isFinite(point.y())) {
        line.append(Text.format(joined ? "L%.1f %.1f" : "M%.1f %.1fh0", left, top));
        if (series.style() == Style.BARS) {
          put(
              "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>",
              left - barWidth / 2, top, barWidth, BOTTOM - top, colour);
        } else if (series.style() == Style.POINTS) {
          put("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.2\" fill=\"%s\"/>", left, top, colour);
        }
        if (halfWidth(point) > 0) {
          put(
              "<path class=\"interval\" d=\"M%.1f %.1fh8m-4 0V%.1fm-4 0h8\" fill=\"none\""
                  + " stroke=\"%s\"/>",
              left - 4,
              pixelY(y, point.y() + point.halfWidth()),
              Math.min(pixelY(y, point.y() - point.halfWidth()), BOTTOM),
              series.style() == Style.BARS ? "#111" : colour);
        }
      }
      joined = Double.isFinite(point.y());
      if (!point.note().isEmpty()) {
        put(
            "<text class=\"note\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\" font-size=\"10\""
                + " fill=\"%s\">%s</text>",
            left,
            (joined ? pixelY(y, point.y() + halfWidth(point)) : BOTTOM - 10 * index) - 5,
            colour,
            PageResources.escape(point.note()));
      }
    }
    if (series.style() != Style.BARS) {
      put(
          "<path d=\"%s\" fill=\"none\" stroke-linejoin=\"round\" stroke-linecap=\"round\" %s/>",
          line, stroke(index));
    }
  }

  private int legendColumns() {
    return Math.clamp(
        (RIGHT - LEFT)
            / (40 + 7 * all.stream().mapToInt(series -> series.name().length()).max().orElse(0)),
        1,
        4);
  }

  private void drawLegend(int index) {
    int left = LEFT + index % legendColumns() * (RIGHT - LEFT) / legendColumns();
    int top = BOTTOM + 52 + index / legendColumns() * LEGEND_ROW;
    put(
        "<path d=\"M%d %dh20\" %s/><text x=\"%d\" y=\"%d\">%s</text>",
        left, top, stroke(index), left + 26, top + 4, PageResources.escape(all.get(index).name()));
  }

  private static String stroke(int index) {
    return Text.format(
        "stroke=\"%s\" stroke-width=\"2\" stroke-dasharray=\"%s\"",
        COLOURS.get(index % COLOURS.size()), DASHES.get(index / COLOURS.size() % DASHES.size()));
  }

  private static double pixelX(Axis axis, double value) {
    return LEFT + axis.share(value) * (RIGHT - LEFT);
  }

  private static double pixelY(Axis axis, double value) {
    return BOTTOM - axis.share(value) * (BOTTOM - TOP);
  }

  private void put(String pattern, Object... values) {
    svg.append(Text.format(pattern, values)).append('\n');
  }
}
