package io.skymesh.tracks.formats.simulator;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the locations in EMANE's event log: {@code TIME nem:ID location gps LAT,LON,ALT}. EMANE
 * holds a node still between events. Events that are close in time are samples of one motion, so
 * the node moves smoothly between them.
 */
final class EelReader {

  private static final Pattern LOCATION =
      Pattern.compile(
          "(\\S++)\\s++nem:(\\d++)\\s++location\\b\\s*+([^#]*+).*", Pattern.CASE_INSENSITIVE);
  private static final long MAX_STEP_NS = 10 * Nanos.SECOND;

  private final ReportSink sink;
  private final Map<String, TrackBuilder> events = new LinkedHashMap<>();

  EelReader(ReportSink sink) {
    this.sink = sink;
  }

  void read(TrackFile file) throws IOException {
    file.forEachLine(this::readLine);
    events.forEach(
        (nem, track) -> {
          track.sortByTime();
          TrackBuilder held = sink.newTrack(TrackKind.MODEL);
          for (int i = 0; i < track.size(); i++) {
            if (i > 0
                && track.timeNs(i) - track.timeNs(i - 1) > MAX_STEP_NS
                && !track.point(i).equals(track.point(i - 1))) {
              held.add(track.timeNs(i) - 1, track.point(i - 1));
            }
            held.add(track.timeNs(i), track.point(i));
          }
          sink.addTrack(nem, held);
        });
  }

  private void readLine(String line) {
    Matcher parts = LOCATION.matcher(line);
    if (line.startsWith("#") || !parts.matches()) {
      if (!line.startsWith("#")
          && !events.isEmpty()
          && !line.matches("(?s)\\S++\\s++\\w++:\\S++\\s++\\w.*")) {
        throw new BrokenRowException("expected a time, a module such as nem:1, and an event");
      }
      return;
    }
    String[] words = parts.group(3).strip().split("[,\\s]+", 7);
    if (words.length < 4
        || words.length > 5
        || !words[0].equalsIgnoreCase("gps")
        || (words.length == 5 && !words[4].matches("(?i)msl|agl"))) {
      throw new BrokenRowException("expected 'location gps LAT,LON,ALT'");
    }
    if (words.length == 5 && words[4].equalsIgnoreCase("agl")) {
      sink.warn("heights above the ground are taken for altitudes, as there is no terrain");
    }
    long timeNs =
        parts.group(1).equalsIgnoreCase("-inf")
            ? 0
            : ReportValues.modelTimeNs(NumberParser.parse("time", parts.group(1)));
    GeoPoint point =
        ReportValues.point(
            NumberParser.parse("lat", words[1]),
            NumberParser.parse("lon", words[2]),
            NumberParser.parse("altitude", words[3]));
    events.computeIfAbsent(parts.group(2), _ -> sink.newTrack(TrackKind.MODEL)).add(timeNs, point);
  }
}
