package io.skymesh.tracks.files;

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

  private final Reports reports;
  private int stride;
  private int node;

  BonnMotionReader(Reports reports) {
    this.reports = reports;
  }

  /** Tells it from other rows of numbers by the times, which start at 0 and never fall. */
  static boolean recognises(List<String> lines) {
    long fitting =
        lines.stream()
            .map(line -> SPACES.split(line, 14))
            .filter(words -> words.length > 2 && words[0].matches("0([.,]0*)?([eE].*)?"))
            .filter(
                words ->
                    Stream.of(words)
                        .limit(12)
                        .allMatch(word -> Numbers.plain(word, Numbers.Mark.POINT) != null))
            .count();
    return fitting > 0 && fitting * 10 >= lines.size() * 8L;
  }

  void read(Source source) throws IOException {
    if (source.firstLines().stream().anyMatch(line -> line.strip().equalsIgnoreCase("#3D"))) {
      stride = 4;
    } else {
      List<double[]> first =
          source.firstLines().stream()
              .map(String::strip)
              .filter(line -> line.length() < 100_000 && line.matches("[\\d.][-+\\d.,eE\\h]*"))
              .map(BonnMotionReader::lenient)
              .toList();
      long flat = first.stream().filter(values -> fits(values, 3)).count();
      long solid = first.stream().filter(values -> fits(values, 4)).count();
      stride = flat + solid == 0 ? 0 : solid > flat ? 4 : 3;
      if (flat > 0 && flat == solid) {
        reports
            .findings()
            .note(
                source.name()
                    + ": is read as 't x y', and would fit 't x y z' too; if it is that, put #3D in"
                    + " its first line");
      }
    }
    source.eachLine(
        line -> {
          if (!line.startsWith("#") && (node > 0 || !Character.isLetter(line.charAt(0)))) {
            line(Integer.toString(node++), line);
          }
        });
  }

  private void line(String id, String line) {
    double[] values =
        SPACES
            .splitAsStream(line)
            .mapToDouble(word -> Numbers.parse("value", word.replace(',', '.')))
            .toArray();
    if (stride == 0) {
      stride = fits(values, 3) ? 3 : fits(values, 4) ? 4 : 0;
    }
    if (stride == 0 || !fits(values, stride)) {
      throw new BrokenRow(
          "expected waypoints 't x y" + (stride == 4 ? " z" : "") + "' in order of time");
    }
    Series series = reports.unnamed(Series.Kind.MODEL);
    long lastNs = -1;
    for (int i = 0; i < values.length; i += stride) {
      GeoPoint point = reports.flat(values[i + 1], values[i + 2], stride == 4 ? values[i + 3] : 0);
      if (i == 0 && values[0] > 0) {
        series.add(0, point);
        lastNs = 0;
      }
      // Two waypoints of one time are a jump.
      lastNs = Math.max(Times.ofModel(values[i]), lastNs + 1);
      series.add(lastNs, point);
    }
    reports.adopt(id, series);
  }

  private static boolean fits(double[] values, int step) {
    return values.length % step == 0
        && IntStream.range(1, values.length / step)
            .allMatch(i -> values[i * step] >= values[(i - 1) * step]);
  }

  private static double[] lenient(String line) {
    return SPACES
        .splitAsStream(line)
        .mapToDouble(
            word ->
                Double.parseDouble(
                    Objects.requireNonNullElse(
                        Numbers.plain(word.replace(',', '.'), Numbers.Mark.POINT), "NaN")))
        .toArray();
  }
}
