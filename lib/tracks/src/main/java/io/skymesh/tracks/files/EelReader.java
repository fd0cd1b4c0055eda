package io.skymesh.tracks.files;

import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the locations in EMANE's event log: {@code TIME nem:ID location gps LAT,LON,ALT}. EMANE
 * holds a node still between events. Close ones sample a motion, and are joined.
 */
final class EelReader {
  static final Pattern SIGN =
      Pattern.compile("\\S{1,40}\\s+nem:\\d+\\s+[a-z]", Pattern.CASE_INSENSITIVE);

  private static final Pattern LOCATION =
      Pattern.compile(
          "(\\S++)\\s++nem:(\\d++)\\s++location\\b\\s*+([^#]*+).*", Pattern.CASE_INSENSITIVE);
  private static final long MAX_STEP_NS = 10 * Nanos.SECOND;

  private final Reports reports;
  private final Map<String, Series> events = new LinkedHashMap<>();

  EelReader(Reports reports) {
    this.reports = reports;
  }

  void read(Source source) throws IOException {
    source.eachLine(this::line);
    events.forEach(
        (nem, series) -> {
          series.keep(series.order());
          Series held = reports.unnamed(Series.Kind.MODEL);
          for (int i = 0; i < series.size(); i++) {
            if (i > 0
                && series.timeNs(i) - series.timeNs(i - 1) > MAX_STEP_NS
                && !series.point(i).equals(series.point(i - 1))) {
              held.add(series.timeNs(i) - 1, series.point(i - 1));
            }
            held.add(series.timeNs(i), series.point(i));
          }
          reports.adopt(nem, held);
        });
  }

  private void line(String line) {
    Matcher parts = LOCATION.matcher(line);
    if (line.startsWith("#") || !parts.matches()) {
      if (!line.startsWith("#")
          && !events.isEmpty()
          && !line.matches("(?s)\\S++\\s++\\w++:\\S++\\s++\\w.*")) {
        throw new BrokenRow("expected a time, a module such as nem:1, and an event");
      }
      return;
    }
    String[] words = parts.group(3).strip().split("[,\\s]+", 7);
    if (words.length < 4
        || words.length > 5
        || !words[0].equalsIgnoreCase("gps")
        || (words.length == 5 && !words[4].matches("(?i)msl|agl"))) {
      throw new BrokenRow("expected 'location gps LAT,LON,ALT'");
    }
    if (words.length == 5 && words[4].equalsIgnoreCase("agl")) {
      reports
          .findings()
          .note("heights above the ground are taken for altitudes, as there is no terrain");
    }
    long timeNs =
        parts.group(1).equalsIgnoreCase("-inf")
            ? 0
            : Times.ofModel(Numbers.parse("time", parts.group(1)));
    GeoPoint point =
        Reports.point(
            Numbers.parse("lat", words[1]),
            Numbers.parse("lon", words[2]),
            Numbers.parse("altitude", words[3]));
    events
        .computeIfAbsent(parts.group(2), _ -> reports.unnamed(Series.Kind.MODEL))
        .add(timeNs, point);
  }
}
