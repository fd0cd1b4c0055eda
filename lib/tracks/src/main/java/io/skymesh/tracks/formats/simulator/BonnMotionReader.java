package io.skymesh.tracks.formats.simulator;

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
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads BonnMotion's movements: a line for each node, of waypoints {@code t x y} or {@code t x y
 * z}.
 */
final class BonnMotionReader {
  private static final Pattern SPACES = Pattern.compile("\\h+");

  private final ReportSink sink;
  private int stride;
  private int node;

  BonnMotionReader(ReportSink sink) {
    this.sink = sink;
  }

  /** Whether at least 80% of the lines are rows of numbers that start with the time 0. */
  static boolean recognises(List<String> lines) {
    long fitting =
        lines.stream()
            .map(line -> SPACES.split(line, 14))
            .filter(words -> words.length > 2 && words[0].matches("0([.,]0*)?([eE].*)?"))
            .filter(
                words ->
                    Stream.of(words)
                        .limit(12)
                        .allMatch(
                            word ->
                                NumberParser.normalise(word, NumberParser.DecimalMark.POINT)
                                    != null))
            .count();
    return fitting > 0 && fitting * 10 >= lines.size() * 8L;
  }

  void read(TrackFile file) throws IOException {
    if (file.firstLines().stream().anyMatch(line -> line.strip().equalsIgnoreCase("#3D"))) {
      stride = 4;
    } else {
      List<double[]> first =
          file.firstLines().stream()
              .map(String::strip)
              .filter(line -> line.length() < 100_000 && line.matches("[\\d.][-+\\d.,eE\\h]*"))
              .map(BonnMotionReader::parseOrNaN)
              .toList();
      long fitting2d = first.stream().filter(values -> fits(values, 3)).count();
      long fitting3d = first.stream().filter(values -> fits(values, 4)).count();
      stride = fitting2d + fitting3d == 0 ? 0 : fitting3d > fitting2d ? 4 : 3;
      if (fitting2d > 0 && fitting2d == fitting3d) {
        sink.warn(
            file.name()
                + ": is read as 't x y', and would fit 't x y z' too; if it is that, put #3D in"
                + " its first line");
      }
    }
    file.forEachLine(
        line -> {
          if (!line.startsWith("#") && (node > 0 || !Character.isLetter(line.charAt(0)))) {
            readNode(Integer.toString(node++), line);
          }
        });
  }

  private void readNode(String id, String line) {
    double[] values =
        SPACES
            .splitAsStream(line)
            .mapToDouble(word -> NumberParser.parse("value", word.replace(',', '.')))
            .toArray();
    if (stride == 0) {
      stride = fits(values, 3) ? 3 : fits(values, 4) ? 4 : 0;
    }
    if (stride == 0 || !fits(values, stride)) {
      throw new BrokenRowException(
          "expected waypoints 't x y" + (stride == 4 ? " z" : "") + "' in order of time");
    }
    TrackBuilder track = sink.newTrack(TrackKind.MODEL);
    long lastNs = -1;
    for (int i = 0; i < values.length; i += stride) {
      GeoPoint point =
          sink.flatPoint(values[i + 1], values[i + 2], stride == 4 ? values[i + 3] : 0);
      if (i == 0 && values[0] > 0) {
        track.add(0, point);
        lastNs = 0;
      }
      // Two waypoints with the same time are a jump, which takes 1 ns here.
      lastNs = Math.max(ReportValues.modelTimeNs(values[i]), lastNs + 1);
      track.add(lastNs, point);
    }
    sink.addTrack(id, track);
  }

  private static boolean fits(double[] values, int step) {
    return values.length % step == 0
        && IntStream.range(1, values.length / step)
            .allMatch(i -> values[i * step] >= values[(i - 1) * step]);
  }

  private static double[] parseOrNaN(String line) {
    return SPACES
        .splitAsStream(line)
        .mapToDouble(
            word ->
                Double.parseDouble(
                    Objects.requireNonNullElse(
                        NumberParser.normalise(
                            word.replace(',', '.'), NumberParser.DecimalMark.POINT),
                        "NaN")))
        .toArray();
  }
}
