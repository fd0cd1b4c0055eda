package io.skymesh.tracks.files;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Seeds;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.units.Quantity;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The filters.
 *
 * @param area south, west, north and east; west is the greater if it spans the antimeridian
 * @param sample how many aircraft to keep; 0 for all
 */
record Selection(
    @Nullable Moment from,
    @Nullable Moment to,
    double @Nullable [] area,
    double minAltM,
    boolean generalAviation,
    int sample,
    long seed) {
  /** A registration in place of an operator's flight number: N123AB, GABCD, D-EABC or JA1234. */
  private static final Pattern REGISTRATION =
      Pattern.compile(
          "N[1-9][0-9A-Z]{0,4}|[A-Z]{5}|[A-Z0-9]{1,2}-[A-Z]{3,4}|(JA|HL|YV|RA|B)-?\\d[0-9A-Z]{3,4}",
          Pattern.CASE_INSENSITIVE);

  static Selection of(ImportOptions.Given given, long seed, ZoneId zone) {
    return new Selection(
        given.read("from", text -> Moment.parse(text, zone)).orElse(null),
        given.read("to", text -> Moment.parse(text, zone)).orElse(null),
        given.read("area", Selection::area).orElse(null),
        given
            .quantity("minAlt", Quantity.LENGTH, "-1000m", "40000km")
            .orElse(Double.NEGATIVE_INFINITY),
        given.oneOf("generalAviation", "true", "true", "false").equals("true"),
        given.read("sample", Selection::sample).orElse(0),
        seed);
  }

  private static int sample(String text) {
    if (!text.matches("[1-9]\\d{0,6}")) {
      throw new BadInputException("expected a number of aircraft, but found " + Text.quote(text));
    }
    return Integer.parseInt(text);
  }

  private static double[] area(String text) {
    double[] edges =
        Stream.of(text.split(",", -1))
            .map(String::strip)
            .mapToDouble(
                edge ->
                    Quantity.NUMBER.matcher(edge).matches() ? Double.parseDouble(edge) : Double.NaN)
            .toArray();
    if (edges.length != 4
        || !(-90 <= edges[0]
            && edges[0] < edges[2]
            && edges[2] <= 90
            && Math.abs(edges[1]) <= 180
            && Math.abs(edges[3]) <= 180)) {
      throw new BadInputException(
          "expected south, west, north and east in degrees, such as 24,-125,50,-66, but found "
              + Text.quote(text));
    }
    return edges;
  }

  boolean admits(String callSign) {
    return generalAviation || !REGISTRATION.matcher(callSign).matches();
  }

  /** The parts of a flight whose reports are in the area and high enough. */
  List<List<Waypoint>> parts(List<Waypoint> flight) {
    return area == null && minAltM < Track.MIN_ALT_M
        ? List.of(flight)
        : Flights.runs(flight, this::holds);
  }

  private boolean holds(GeoPoint point) {
    if (area == null) {
      return point.altM() >= minAltM;
    }
    double lonDeg = point.lonDeg() > 180 ? point.lonDeg() - 360 : point.lonDeg();
    boolean between =
        area[1] <= area[3]
            ? lonDeg >= area[1] && lonDeg <= area[3]
            : lonDeg >= area[1] || lonDeg <= area[3];
    return between
        && point.latDeg() >= area[0]
        && point.latDeg() <= area[2]
        && point.altM() >= minAltM;
  }

  /** A draw by id alone, so that a larger sample holds a smaller. Mere blips come last. */
  List<Track> draw(List<Track> tracks) {
    if (sample == 0) {
      return tracks;
    }
    return tracks.stream()
        .sorted(
            Comparator.comparing(Track::isNeverPresent)
                .thenComparingLong(track -> Seeds.key(seed, "sample", track.id())))
        .limit(sample)
        .sorted(Comparator.comparing(Track::id))
        .toList();
  }
}
