package io.skymesh.tracks.files;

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
  static final Pattern SIGN =
      Pattern.compile("\"?(MSG|MLAT)\\W{1,5}[1-8]\\W", Pattern.CASE_INSENSITIVE);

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

  private final Reports reports;
  private final Map<String, Heard> heard = new HashMap<>();
  private boolean begun;
  private boolean timed;

  private static final class Heard {
    String callSign = "";
    double trackDeg = Double.NaN;
    double speedMps = Double.NaN;
  }

  SbsReader(Reports reports) {
    this.reports = reports;
  }

  void read(Source source) throws IOException {
    char delimiter = Cells.delimiter(source.firstLines(), ADDRESS + 1);
    source.eachLine(
        line -> {
          List<String> cells = Cells.split(line, delimiter);
          if (cells.size() == LON + 1 && line.charAt(line.length() - 1) != delimiter) {
            throw new BrokenRow("the message is cut short");
          }
          message(cells);
        });
    heard.forEach(
        (id, known) -> {
          Series series = reports.byId().get(id);
          if (series != null) {
            series.call(known.callSign);
          }
        });
  }

  private void message(List<String> cells) {
    String kind = cell(cells, 0);
    if (!kind.equalsIgnoreCase("MSG") && !kind.equalsIgnoreCase("MLAT")) {
      if (begun && !cells.isEmpty() && !OTHER_KINDS.matcher(kind).matches()) {
        throw new BrokenRow("expected MSG, but found " + Text.quote(kind));
      }
      return;
    }
    begun = true;
    String id = cell(cells, ADDRESS).toUpperCase(Locale.ROOT);
    if (!id.matches("~?[0-9A-F]{1,6}")) {
      throw new BrokenRow(Text.quote(id) + " is not an ICAO address");
    }
    Heard known = heard.computeIfAbsent(id, _ -> new Heard());
    known.callSign = cell(cells, CALL_SIGN).isEmpty() ? known.callSign : cell(cells, CALL_SIGN);
    if (!cell(cells, SPEED).isEmpty() && !cell(cells, TRACK).isEmpty()) {
      known.speedMps = Numbers.parse("speed", cell(cells, SPEED)) * Reports.KNOT_MPS;
      known.trackDeg = Numbers.parse("track", cell(cells, TRACK));
    }
    if (!cell(cells, LAT).isEmpty() || !cell(cells, LON).isEmpty()) {
      long timeNs = timeNs(cells);
      GeoPoint point =
          Reports.point(
              Numbers.degrees("lat", cell(cells, LAT), "NS"),
              Numbers.degrees("lon", cell(cells, LON), "EW"),
              altitudeM(cells));
      Series series = reports.series(id, Series.Kind.FEED);
      Times.checkSameDay(series, timeNs);
      series.add(timeNs, point);
      if (reports.options().reckonNs() > 0) {
        series.moves(known.trackDeg, known.speedMps);
      }
    }
  }

  private long timeNs(List<String> cells) {
    int date = cell(cells, GENERATED + 1).isEmpty() ? LOGGED : GENERATED;
    if (cell(cells, date + 1).isEmpty() && !timed) {
      throw new BadInputException(
          "these SBS-1 messages have no times (fields 7 to 10 are empty), so they make no tracks;"
              + " record them with a decoder that fills those in");
    }
    timed = true;
    return reports.times().epochNs((cell(cells, date) + " " + cell(cells, date + 1)).strip());
  }

  private static double altitudeM(List<String> cells) {
    // An H marks a height from GNSS.
    String feet = cell(cells, ALTITUDE).replaceFirst("[Hh]$", "");
    boolean landed = cell(cells, 1).equals("2") || cell(cells, ON_GROUND).equals("-1");
    if (feet.isEmpty() || (landed && feet.equals("0"))) {
      return landed ? Series.GROUND : Double.NaN;
    }
    return Numbers.parse("altitude", feet, Numbers.Mark.NEITHER) * Reports.FOOT_M;
  }

  private static String cell(List<String> cells, int index) {
    return index < cells.size() ? cells.get(index) : "";
  }
}
