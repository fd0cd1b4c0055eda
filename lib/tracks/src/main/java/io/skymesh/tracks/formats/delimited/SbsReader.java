package io.skymesh.tracks.formats.delimited;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads SBS-1, the BaseStation text on port 30003. Positions, velocities and call signs come in
 * messages of their own, and are put together by ICAO address.
 */
final class SbsReader {

  private static final Pattern OTHER_KINDS = Pattern.compile("(?i)SEL|ID|AIR|STA|CLK|#.*");
  private static final int ADDRESS = 4;
  private static final int GENERATED = 6;
  private static final int LOGGED = 8;
  private static final int CALL_SIGN = 10;
  private static final int ALTITUDE = 11;
  private static final int SPEED = 12;
  private static final int TRACK = 13;
  private static final int LAT = 14;
  private static final int LON = 15;
  private static final int ON_GROUND = 21;

  private final ReportSink sink;
  private final Map<String, AircraftState> states = new HashMap<>();
  private boolean hasSeenMessage;
  private boolean hasSeenTime;

  private static final class AircraftState {
    String callSign = "";
    double trackDeg = Double.NaN;
    double speedMps = Double.NaN;
  }

  SbsReader(ReportSink sink) {
    this.sink = sink;
  }

  void read(TrackFile file) throws IOException {
    char delimiter = DelimitedText.guessDelimiter(file.firstLines(), ADDRESS + 1);
    file.forEachLine(
        line -> {
          List<String> cells = DelimitedText.split(line, delimiter);
          if (cells.size() == LON + 1 && line.charAt(line.length() - 1) != delimiter) {
            throw new BrokenRowException("the message is cut short");
          }
          readMessage(cells);
        });
    states.forEach(
        (id, state) -> {
          TrackBuilder track = sink.findTrack(id);
          if (track != null) {
            track.setCallSign(state.callSign);
          }
        });
  }

  private void readMessage(List<String> cells) {
    String kind = cell(cells, 0);
    if (!kind.equalsIgnoreCase("MSG") && !kind.equalsIgnoreCase("MLAT")) {
      if (hasSeenMessage && !cells.isEmpty() && !OTHER_KINDS.matcher(kind).matches()) {
        throw new BrokenRowException("expected MSG, but found " + Text.quote(kind));
      }
      return;
    }
    hasSeenMessage = true;
    String id = cell(cells, ADDRESS).toUpperCase(Locale.ROOT);
    if (!id.matches("~?[0-9A-F]{1,6}")) {
      throw new BrokenRowException(Text.quote(id) + " is not an ICAO address");
    }
    AircraftState state = states.computeIfAbsent(id, _ -> new AircraftState());
    state.callSign = cell(cells, CALL_SIGN).isEmpty() ? state.callSign : cell(cells, CALL_SIGN);
    if (!cell(cells, SPEED).isEmpty() && !cell(cells, TRACK).isEmpty()) {
      state.speedMps = NumberParser.parse("speed", cell(cells, SPEED)) * ReportValues.KNOT_MPS;
      state.trackDeg = NumberParser.parse("track", cell(cells, TRACK));
    }
    if (!cell(cells, LAT).isEmpty() || !cell(cells, LON).isEmpty()) {
      long timeNs = timeNs(cells);
      GeoPoint point =
          ReportValues.point(
              NumberParser.parseDegrees("lat", cell(cells, LAT), "NS"),
              NumberParser.parseDegrees("lon", cell(cells, LON), "EW"),
              altitudeM(cells));
      TrackBuilder track = sink.track(id, TrackKind.FEED);
      ReportValues.checkSameDay(track, timeNs);
      track.add(timeNs, point);
      if (sink.needsVelocity()) {
        track.setVelocity(state.trackDeg, state.speedMps);
      }
    }
  }

  private long timeNs(List<String> cells) {
    int date = cell(cells, GENERATED + 1).isEmpty() ? LOGGED : GENERATED;
    if (cell(cells, date + 1).isEmpty() && !hasSeenTime) {
      throw new BadInputException(
          "these SBS-1 messages have no times (fields 7 to 10 are empty), so they make no tracks;"
              + " record them with a decoder that fills those in");
    }
    hasSeenTime = true;
    return sink.parseTimeNs((cell(cells, date) + " " + cell(cells, date + 1)).strip());
  }

  private static double altitudeM(List<String> cells) {
    // An H after the number marks a height that was measured by GNSS.
    String feet = cell(cells, ALTITUDE).replaceFirst("[Hh]$", "");
    boolean landed = cell(cells, 1).equals("2") || cell(cells, ON_GROUND).equals("-1");
    if (feet.isEmpty() || (landed && feet.equals("0"))) {
      return landed ? ReportValues.ON_GROUND : Double.NaN;
    }
    return NumberParser.parse("altitude", feet, NumberParser.DecimalMark.NEITHER)
        * ReportValues.FOOT_M;
  }

  private static String cell(List<String> cells, int index) {
    return index < cells.size() ? cells.get(index) : "";
  }
}
