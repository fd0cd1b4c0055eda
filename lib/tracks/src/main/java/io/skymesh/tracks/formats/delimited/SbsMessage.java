package io.skymesh.tracks.formats.delimited;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The cells of one line of SBS-1. A cell that cannot be read causes a {@link BrokenRowException}.
 */
public record SbsMessage(List<String> cells) {
  static final int ADDRESS = 4;

  private static final Pattern OTHER_KINDS = Pattern.compile("(?i)SEL|ID|AIR|STA|CLK|#.*");
  private static final Pattern ICAO_ADDRESS = Pattern.compile("~?[0-9A-F]{1,6}");
  private static final int GENERATED = 6;
  private static final int LOGGED = 8;
  private static final int CALL_SIGN = 10;
  private static final int ALTITUDE = 11;
  private static final int SPEED = 12;
  private static final int TRACK = 13;
  private static final int LAT = 14;
  private static final int LON = 15;
  private static final int VERTICAL_RATE = 16;
  private static final int ON_GROUND = 21;

  public static SbsMessage of(String line, char delimiter) {
    List<String> cells = DelimitedText.split(line, delimiter);
    if (cells.size() == LON + 1 && line.charAt(line.length() - 1) != delimiter) {
      throw new BrokenRowException("the message is cut short");
    }
    return new SbsMessage(cells);
  }

  /** Whether an aircraft has transmitted this. Other lines are the decoder's own. */
  public boolean isTransmission() {
    return cell(0).equalsIgnoreCase("MSG") || cell(0).equalsIgnoreCase("MLAT");
  }

  public void requireKnownKind() {
    if (!isTransmission() && !cells.isEmpty() && !OTHER_KINDS.matcher(cell(0)).matches()) {
      throw new BrokenRowException("expected MSG, but found " + Text.quote(cell(0)));
    }
  }

  public String address() {
    String id = cell(ADDRESS).toUpperCase(Locale.ROOT);
    if (!ICAO_ADDRESS.matcher(id).matches()) {
      throw new BrokenRowException(Text.quote(id) + " is not an ICAO address");
    }
    return id;
  }

  public String callSign() {
    return cell(CALL_SIGN);
  }

  public boolean hasVelocity() {
    return !cell(SPEED).isEmpty() && !cell(TRACK).isEmpty();
  }

  public double speedMps() {
    return NumberParser.parse("speed", cell(SPEED)) * ReportValues.KNOT_MPS;
  }

  public double trackDeg() {
    return NumberParser.parse("track", cell(TRACK));
  }

  /** NaN if the message does not say. */
  public double climbMps() {
    String feetPerMinute = cell(VERTICAL_RATE).replaceFirst("[Hh]$", "");
    return feetPerMinute.isEmpty()
        ? Double.NaN
        : NumberParser.parse("vertical rate", feetPerMinute) * ReportValues.FOOT_M / 60;
  }

  public boolean hasPosition() {
    return !cell(LAT).isEmpty() || !cell(LON).isEmpty();
  }

  public GeoPoint point() {
    return ReportValues.point(
        NumberParser.parseDegrees("lat", cell(LAT), "NS"),
        NumberParser.parseDegrees("lon", cell(LON), "EW"),
        altitudeM());
  }

  public String date() {
    return cell(dateAt());
  }

  public String timeOfDay() {
    return cell(dateAt() + 1);
  }

  /** It may be {@link ReportValues#ON_GROUND}, and is NaN if the message does not say. */
  public double altitudeM() {
    // An H after the number marks a height that was measured by GNSS.
    String feet = cell(ALTITUDE).replaceFirst("[Hh]$", "");
    boolean landed = cell(1).equals("2") || cell(ON_GROUND).equals("-1");
    if (feet.isEmpty() || (landed && feet.equals("0"))) {
      return landed ? ReportValues.ON_GROUND : Double.NaN;
    }
    return NumberParser.parse("altitude", feet, NumberParser.DecimalMark.NEITHER)
        * ReportValues.FOOT_M;
  }

  private int dateAt() {
    return cell(GENERATED + 1).isEmpty() ? LOGGED : GENERATED;
  }

  private String cell(int index) {
    return index < cells.size() ? cells.get(index) : "";
  }
}
