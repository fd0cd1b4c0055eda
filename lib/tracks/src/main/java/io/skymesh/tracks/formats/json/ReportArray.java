package io.skymesh.tracks.formats.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The arrays of reports that the JSON of OpenSky and readsb can hold. */
enum ReportArray {
  /** OpenSky's {@code /states}, in metres and metres per second. */
  STATES(OpenSkyJsonFormat.NAME, ""),
  /** OpenSky's {@code /tracks}, which has a waypoint at least every 15 minutes. */
  PATH(OpenSkyJsonFormat.NAME, "icao24"),
  /** One aircraft's day in readsb, in feet, knots, and seconds after {@code timestamp}. */
  TRACE(ReadsbTraceFormat.NAME, "icao timestamp"),
  /** A snapshot of readsb or dump1090. */
  AIRCRAFT(ReadsbAircraftFormat.NAME, "now");

  final String formatName;
  private final String requiredFields;

  ReportArray(String formatName, String requiredFields) {
    this.formatName = formatName;
    this.requiredFields = requiredFields;
  }

  static @Nullable ReportArray forKey(String key) {
    return switch (key) {
      case "states" -> STATES;
      case "path" -> PATH;
      case "trace" -> TRACE;
      case "aircraft", "ac" -> AIRCRAFT;
      default -> null;
    };
  }

  boolean isReady(JsonNode fields) {
    return requiredFields.isEmpty()
        || Stream.of(requiredFields.split(" ", -1)).allMatch(fields::has);
  }

  /**
   * Reads one element of the array. The fields are the other members of the object that has the
   * array.
   */
  void read(JsonNode entry, JsonNode fields, ReportSink sink) {
    boolean isObjectArray = this == AIRCRAFT;
    if (isObjectArray
        ? !entry.isObject()
        : entry.size() < (this == STATES ? 8 : 4) || !entry.isArray()) {
      throw new BrokenRowException(
          "expected "
              + (isObjectArray ? "an object" : "a list of an aircraft's state")
              + ", but found "
              + Text.quote(entry.toString()));
    }
    double latDeg = number(isObjectArray ? entry.path("lat") : entry.path(this == STATES ? 6 : 1));
    double lonDeg = number(isObjectArray ? entry.path("lon") : entry.path(this == STATES ? 5 : 2));
    if (Double.isNaN(latDeg) && Double.isNaN(lonDeg)) {
      sink.skipRowWithoutPosition();
      return;
    }
    State state = state(entry, fields);
    GeoPoint point = ReportValues.point(latDeg, lonDeg, state.altM());
    TrackBuilder track =
        sink.track(
            state.id().asText("").strip().toLowerCase(Locale.ROOT),
            this == PATH ? TrackKind.ONE_FLIGHT : TrackKind.FEED);
    track.add(state.timeNs(), point);
    track.setCallSign(state.callSign().asText(""));
    if (sink.needsVelocity()) {
      track.setVelocity(number(state.trackDeg()), state.speedMps());
    }
  }

  private record State(
      JsonNode id,
      JsonNode callSign,
      long timeNs,
      double altM,
      JsonNode trackDeg,
      double speedMps) {}

  private State state(JsonNode entry, JsonNode fields) {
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
              fields.path("icao24"),
              fields.path("callsign"),
              timeNs(entry.path(0)),
              metres(entry.path(3), entry.path(5)),
              entry.path(4),
              Double.NaN);
      case TRACE ->
          new State(
              fields.path("icao"),
              entry.path(8).path("flight"),
              ReportValues.epochNs(number(fields.path("timestamp")) + number(entry.path(0))),
              feet(first(entry.path(3), entry.path(10))),
              entry.path(5),
              number(entry.path(4)) * ReportValues.KNOT_MPS);
      case AIRCRAFT -> {
        ReadsbAircraft aircraft = new ReadsbAircraft(entry);
        yield new State(
            entry.path("hex"),
            entry.path("flight"),
            ReportValues.epochNs(ReadsbAircraft.nowS(fields) - aircraft.positionAgeS()),
            aircraft.altM(),
            aircraft.track(),
            aircraft.speedMps());
      }
    };
  }

  static JsonNode first(JsonNode preferred, JsonNode other) {
    return preferred.isNull() || preferred.isMissingNode() ? other : preferred;
  }

  private static long timeNs(JsonNode seconds) {
    return ReportValues.epochNs(number(seconds));
  }

  private static double metres(JsonNode altitude, JsonNode onGround) {
    return Double.isNaN(number(altitude)) && onGround.asBoolean()
        ? ReportValues.ON_GROUND
        : number(altitude);
  }

  static double feet(JsonNode altitude) {
    return altitude.asText().equalsIgnoreCase("ground")
        ? ReportValues.ON_GROUND
        : number(altitude) * ReportValues.FOOT_M;
  }

  /** Reads a number, or returns NaN if the value is missing. */
  static double number(JsonNode value) {
    if (value.isNumber() && !Double.isInfinite(value.doubleValue())) {
      return value.doubleValue();
    }
    String text = value.isValueNode() ? value.asText().strip() : value.toString();
    return NumberParser.isMissing(text) ? Double.NaN : NumberParser.parse("value", text);
  }
}
