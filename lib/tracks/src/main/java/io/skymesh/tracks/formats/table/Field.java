package io.skymesh.tracks.formats.table;

import io.skymesh.api.tracks.ReportValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a column of a table can hold, with the names and units under which it is known. */
enum Field {
  ID(
      "id objectid icao24 icao hex hexident icaoaddress flightid trackid aircraftid nodeid"
          + " vehicleid uavid droneid acid callsign flight ident aircraft node vehicle drone"
          + " registration tailnumber name"),
  CALLSIGN("callsign flight acid ident"),
  TIME(
      "lastposupdate timeposition time timestamp datetime updatetime utc utctime unixtime epoch"
          + " epochtime gpstime ts t"),
  DATE("date day"),
  LAT("lat latitude"),
  LON("lon longitude lng long"),
  POSITION("position latlon latlng"),
  X("x east"),
  Y("y north"),
  ALT(
      "alt baroaltitude altbaro altitude geoaltitude altgeom gpsaltitude elevation ele height"
          + " flightlevel fl z"),
  HEADING("truetrack heading track direction course trk hdg bearing"),
  SPEED("groundspeed gs speed velocity spd"),
  GROUND("onground");

  private static final Map<String, Double> LENGTHS =
      units(
          "m meter meters metre metres",
          1,
          "ft feet foot",
          0.3048,
          "fl",
          30.48,
          "km",
          1e3,
          "nmi",
          1852);
  private static final Map<String, Double> SPEEDS =
      units("ms mps", 1, "kt kts kn knot knots", 1852 / 3600.0, "kmh kph", 1 / 3.6, "mph", 0.44704);
  private static final Map<String, Double> TIMES =
      units(
          "s sec secs seconds",
          1,
          "ms millis millisecond milliseconds",
          1e-3,
          "us",
          1e-6,
          "ns",
          1e-9,
          "min minutes",
          60,
          "h hours",
          3600,
          "excel",
          ReportValues.DAY_S,
          "hhmmss utc z gmt iso iso8601 unix epoch",
          Double.NaN);
  private static final Map<String, Double> ANGLES =
      units("deg degree degrees dd", 1, "rad radians", 180 / Math.PI, "e7", 1e-7);

  private static final Map<String, Double> LATITUDES = angles("north n degn degreesnorth", "south");
  private static final Map<String, Double> LONGITUDES = angles("east e dege degreeseast", "west");

  private final String names;

  Field(String names) {
    this.names = names;
  }

  private static Map<String, Double> units(Object... namesAndFactors) {
    Map<String, Double> units = new LinkedHashMap<>();
    for (int i = 0; i < namesAndFactors.length; i += 2) {
      for (String name : ((String) namesAndFactors[i]).split(" ", -1)) {
        units.put(name, ((Number) namesAndFactors[i + 1]).doubleValue());
      }
    }
    return units;
  }

  private static Map<String, Double> angles(String positive, String negative) {
    Map<String, Double> units = new LinkedHashMap<>(ANGLES);
    units.putAll(units(positive, 1, negative, -1));
    return units;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The normalised headers of this field, with the most likely one first. */
  List<String> names() {
    return List.of(names.split(" ", -1));
  }

  /** The factors that convert to metres, seconds and degrees, by the unit's normalised name. */
  Map<String, Double> units() {
    return switch (this) {
      case ALT, X, Y -> LENGTHS;
      case SPEED -> SPEEDS;
      case TIME -> TIMES;
      case LAT -> LATITUDES;
      case LON -> LONGITUDES;
      case HEADING -> ANGLES;
      default -> Map.of();
    };
  }
}
