package io.skymesh.tracks.formats.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.api.tracks.ReportValues;
import java.util.stream.Stream;

/** One entry of readsb's or dump1090's list of aircraft. A number that it lacks is NaN. */
public record ReadsbAircraft(JsonNode entry) {
  /**
   * The time of a list, in seconds since 1970. The query API gives milliseconds, and files seconds.
   */
  public static double nowS(JsonNode list) {
    double now = ReportArray.number(list.path("now"));
    return now > 1e11 ? now / 1e3 : now;
  }

  public double number(String field) {
    return ReportArray.number(entry.path(field));
  }

  public double positionAgeS() {
    return entry.path("seen_pos").asDouble(0);
  }

  /** It may be {@link ReportValues#ON_GROUND}. */
  public double altM() {
    return ReportArray.feet(first("alt_baro", "altitude", "alt_geom"));
  }

  public JsonNode track() {
    return first("track", "true_heading");
  }

  public double trackDeg() {
    return ReportArray.number(track());
  }

  public double speedMps() {
    return ReportArray.number(first("gs", "speed")) * ReportValues.KNOT_MPS;
  }

  public double climbMps() {
    return ReportArray.number(first("baro_rate", "vert_rate", "geom_rate"))
        * ReportValues.FOOT_M
        / 60;
  }

  private JsonNode first(String... fields) {
    return Stream.of(fields).map(entry::path).reduce(ReportArray::first).orElseThrow();
  }
}
