package io.skymesh.tracks.files;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lists of reports in the JSON of OpenSky and readsb. */
enum Feed {
  /** OpenSky's {@code /states}: metres, and metres a second. */
  STATES(Format.OPENSKY_JSON, ""),
  /** OpenSky's {@code /tracks}, which has a waypoint at least every 15 minutes. */
  PATH(Format.OPENSKY_JSON, "icao24"),
  /** One aircraft's day in readsb: feet and knots, and seconds after {@code timestamp}. */
  TRACE(Format.READSB_TRACE, "icao timestamp"),
  /** A snapshot of readsb or dump1090. */
  AIRCRAFT(Format.READSB_AIRCRAFT, "now");

  final Format format;
  private final String needs;

  Feed(Format format, String needs) {
    this.format = format;
    this.needs = needs;
  }

  static @Nullable Feed under(String key) {
    return switch (key) {
      case "states" -> STATES;
      case "path" -> PATH;
      case "trace" -> TRACE;
      case "aircraft", "ac" -> AIRCRAFT;
      default -> null;
    };
  }

  boolean isReady(JsonNode facts) {
    return needs.isEmpty() || Stream.of(needs.split(" ", -1)).allMatch(facts::has);
  }

  /** Reads one element, given the other keys of the object that has the list. */
  void read(JsonNode entry, JsonNode facts, Reports reports) {
    boolean keyed = this == AIRCRAFT;
    if (keyed ? !entry.isObject() : entry.size() < (this == STATES ? 8 : 4) || !entry.isArray()) {
      throw new BrokenRow(
          "expected "
              + (keyed ? "an object" : "a list of an aircraft's state")
              + ", but found "
              + Text.quote(entry.toString()));
    }
    double latDeg = number(keyed ? entry.path("lat") : entry.path(this == STATES ? 6 : 1));
    double lonDeg = number(keyed ? entry.path("lon") : entry.path(this == STATES ? 5 : 2));
    if (Double.isNaN(latDeg) && Double.isNaN(lonDeg)) {
      reports.findings().add(Findings.Kind.WITHOUT_POSITION, 1);
      return;
    }
    State state = state(entry, facts);
    GeoPoint point = Reports.point(latDeg, lonDeg, state.altM());
    Series series =
        reports.series(
            state.id().asText("").strip().toLowerCase(Locale.ROOT),
            this == PATH ? Series.Kind.ONE_FLIGHT : Series.Kind.FEED);
    series.add(state.timeNs(), point);
    series.call(state.callSign().asText(""));
    if (reports.options().reckonNs() > 0) {
      series.moves(number(state.trackDeg()), state.speedMps());
    }
  }

  private record State(
      JsonNode id,
      JsonNode callSign,
      long timeNs,
      double altM,
      JsonNode trackDeg,
      double speedMps) {}

  private State state(JsonNode entry, JsonNode facts) {
    return switch (this) {
      case STATES ->
          new State(
              entry.path(0),
              entry.path(1),
              timeNs(first(entry.path(3), entry.path(4))),
              metres(first(entry.path(7), entry.path(13)), entry.path(8)),
              entry.path(10),
              number(entry.path(9)));
      case PATH ->
          new State(
              facts.path("icao24"),
              facts.path("callsign"),
              timeNs(entry.path(0)),
              metres(entry.path(3), entry.path(5)),
              entry.path(4),
              Double.NaN);
      case TRACE ->
          new State(
              facts.path("icao"),
              entry.path(8).path("flight"),
              Times.ofSeconds(number(facts.path("timestamp")) + number(entry.path(0))),
              feet(first(entry.path(3), entry.path(10))),
              entry.path(5),
              number(entry.path(4)) * Reports.KNOT_MPS);
      case AIRCRAFT -> {
        double now = number(facts.path("now"));
        // The query API gives milliseconds.
        double nowS = now > 1e11 ? now / 1e3 : now;
        yield new State(
            entry.path("hex"),
            entry.path("flight"),
            Times.ofSeconds(nowS - entry.path("seen_pos").asDouble(0)),
            feet(
                first(
                    entry.path("alt_baro"), first(entry.path("altitude"), entry.path("alt_geom")))),
            first(entry.path("track"), entry.path("true_heading")),
            number(first(entry.path("gs"), entry.path("speed"))) * Reports.KNOT_MPS);
      }
    };
  }

  private static JsonNode first(JsonNode better, JsonNode other) {
    return better.isNull() || better.isMissingNode() ? other : better;
  }

  private static long timeNs(JsonNode seconds) {
    return Times.ofSeconds(number(seconds));
  }

  private static double metres(JsonNode altitude, JsonNode onGround) {
    return Double.isNaN(number(altitude)) && onGround.asBoolean()
        ? Series.GROUND
        : number(altitude);
  }

  private static double feet(JsonNode altitude) {
    return altitude.asText().equalsIgnoreCase("ground")
        ? Series.GROUND
        : number(altitude) * Reports.FOOT_M;
  }

  /** NaN if it is missing. */
  static double number(JsonNode value) {
    if (value.isNumber() && !Double.isInfinite(value.doubleValue())) {
      return value.doubleValue();
    }
    String text = value.isValueNode() ? value.asText().strip() : value.toString();
    return Numbers.isMissing(text) ? Double.NaN : Numbers.parse("value", text);
  }
}
