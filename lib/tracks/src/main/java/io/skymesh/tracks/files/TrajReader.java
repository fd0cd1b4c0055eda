package io.skymesh.tracks.files;

import io.skymesh.core.geo.GeoPoint;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads what Tracktable's writers make. A trajectory is one line:
 *
 * <pre>
 * *T*,...,*P*,domain,dimensions,has id,has time,N,N times (name,type), then each point's
 *     id,time,coordinates,N properties
 * </pre>
 *
 * A file of points has the part from {@code *P*} to the types as its first line.
 */
final class TrajReader {
  static final Pattern SIGN = Pattern.compile("\"?\\*[TP]\\*", Pattern.CASE_INSENSITIVE);

  private final Reports reports;
  private List<String> properties = List.of();
  private int dimensions;
  private boolean flat;

  TrajReader(Reports reports) {
    this.reports = reports;
  }

  void read(Source source) throws IOException {
    char delimiter = Cells.delimiter(source.firstLines(), 6);
    source.eachLine(
        line -> {
          if (!line.startsWith("#")) {
            line(Cells.split(line.replace("\\" + delimiter, " "), delimiter));
          }
        });
  }

  private void line(List<String> cells) {
    int mark =
        IntStream.range(0, cells.size())
            .filter(i -> cells.get(i).equalsIgnoreCase("*P*"))
            .findFirst()
            .orElse(-1);
    int next = mark < 0 ? 0 : header(cells, mark);
    if (dimensions == 0) {
      throw new BrokenRow("expected *P* and the layout of the points");
    }
    Series.Kind kind = mark > 0 ? Series.Kind.ONE_FLIGHT : Series.Kind.FEED;
    int altitude = properties.indexOf("altitude");
    int stride = 2 + dimensions + properties.size();
    for (; next < cells.size(); next += stride) {
      List<String> point = cells.subList(next, Math.min(next + stride, cells.size()));
      if (point.size() < 2 + dimensions) {
        throw new BrokenRow("the last point is cut short");
      }
      long timeNs = reports.times().epochNs(point.get(1));
      GeoPoint place =
          flat
              ? reports.flat(
                  Numbers.parse("x", point.get(2)),
                  Numbers.parse("y", point.get(3)),
                  dimensions == 3 ? Numbers.parse("z", point.get(4)) : 0)
              : Reports.point(
                  Numbers.degrees("lat", point.get(3), "NS"),
                  Numbers.degrees("lon", point.get(2), "EW"),
                  property(point, altitude) * Reports.FOOT_M);
      Series series = reports.series(point.getFirst(), kind);
      series.add(timeNs, place);
      series.call(point.getFirst());
    }
  }

  private double property(List<String> point, int index) {
    int at = 2 + dimensions + index;
    return index < 0 || at >= point.size() || Numbers.isMissing(point.get(at))
        ? Double.NaN
        : Numbers.parse("altitude", point.get(at));
  }

  /** Gives the place of the first point. */
  private int header(List<String> cells, int mark) {
    String layout =
        mark + 6 > cells.size() ? "" : String.join(",", cells.subList(mark + 2, mark + 6));
    if (!layout.matches("[23],1,1,\\d{1,4}")
        || mark + 6 + 2 * Integer.parseInt(cells.get(mark + 5)) > cells.size()) {
      throw new BrokenRow("expected points of 2 or 3 dimensions, with id and time, after *P*");
    }
    flat = !cells.get(mark + 1).equalsIgnoreCase("terrestrial");
    dimensions = Integer.parseInt(cells.get(mark + 2));
    properties =
        IntStream.range(0, Integer.parseInt(cells.get(mark + 5)))
            .mapToObj(i -> Field.squash(cells.get(mark + 6 + 2 * i)))
            .toList();
    return mark + 6 + 2 * properties.size();
  }
}
