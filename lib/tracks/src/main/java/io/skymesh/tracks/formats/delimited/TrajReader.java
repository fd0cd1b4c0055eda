package io.skymesh.tracks.formats.delimited;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.geo.GeoPoint;
import java.io.IOException;
import java.util.List;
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

  private final ReportSink sink;
  private List<String> properties = List.of();
  private int dimensions;
  private boolean flat;

  TrajReader(ReportSink sink) {
    this.sink = sink;
  }

  void read(TrackFile file) throws IOException {
    char delimiter = DelimitedText.guessDelimiter(file.firstLines(), 6);
    file.forEachLine(
        line -> {
          if (!line.startsWith("#")) {
            readLine(DelimitedText.split(line.replace("\\" + delimiter, " "), delimiter));
          }
        });
  }

  private void readLine(List<String> cells) {
    int marker =
        IntStream.range(0, cells.size())
            .filter(i -> cells.get(i).equalsIgnoreCase("*P*"))
            .findFirst()
            .orElse(-1);
    int next = marker < 0 ? 0 : readHeader(cells, marker);
    if (dimensions == 0) {
      throw new BrokenRowException("expected *P* and the layout of the points");
    }
    TrackKind kind = marker > 0 ? TrackKind.ONE_FLIGHT : TrackKind.FEED;
    int altitude = properties.indexOf("altitude");
    int stride = 2 + dimensions + properties.size();
    for (; next < cells.size(); next += stride) {
      List<String> point = cells.subList(next, Math.min(next + stride, cells.size()));
      if (point.size() < 2 + dimensions) {
        throw new BrokenRowException("the last point is cut short");
      }
      long timeNs = sink.parseTimeNs(point.get(1));
      GeoPoint place =
          flat
              ? sink.flatPoint(
                  NumberParser.parse("x", point.get(2)),
                  NumberParser.parse("y", point.get(3)),
                  dimensions == 3 ? NumberParser.parse("z", point.get(4)) : 0)
              : ReportValues.point(
                  NumberParser.parseDegrees("lat", point.get(3), "NS"),
                  NumberParser.parseDegrees("lon", point.get(2), "EW"),
                  property(point, altitude) * ReportValues.FOOT_M);
      TrackBuilder track = sink.track(point.getFirst(), kind);
      track.add(timeNs, place);
      track.setCallSign(point.getFirst());
    }
  }

  private double property(List<String> point, int index) {
    int at = 2 + dimensions + index;
    return index < 0 || at >= point.size() || NumberParser.isMissing(point.get(at))
        ? Double.NaN
        : NumberParser.parse("altitude", point.get(at));
  }

  /** Reads the layout of the points, and returns the index of the first point's first cell. */
  private int readHeader(List<String> cells, int marker) {
    String layout =
        marker + 6 > cells.size() ? "" : String.join(",", cells.subList(marker + 2, marker + 6));
    if (!layout.matches("[23],1,1,\\d{1,4}")
        || marker + 6 + 2 * Integer.parseInt(cells.get(marker + 5)) > cells.size()) {
      throw new BrokenRowException(
          "expected points of 2 or 3 dimensions, with id and time, after *P*");
    }
    flat = !cells.get(marker + 1).equalsIgnoreCase("terrestrial");
    dimensions = Integer.parseInt(cells.get(marker + 2));
    properties =
        IntStream.range(0, Integer.parseInt(cells.get(marker + 5)))
            .mapToObj(i -> DelimitedText.normaliseName(cells.get(marker + 6 + 2 * i)))
            .toList();
    return marker + 6 + 2 * properties.size();
  }
}
