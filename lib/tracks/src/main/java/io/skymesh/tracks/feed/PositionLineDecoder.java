package io.skymesh.tracks.feed;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.Text;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Decodes the lines that a script sends to {@code /positions}. Each is one JSON object. */
public final class PositionLineDecoder {
  public static final int MAX_LINE_BYTES = 4_096;

  private static final List<String> FIELDS =
      List.of(
          "id",
          "lat",
          "lon",
          "x",
          "y",
          "altM",
          "timeS",
          "trackDeg",
          "speedMps",
          "climbMps",
          "headingDeg",
          "pitchDeg",
          "rollDeg");

  private PositionLineDecoder() {}

  /**
   * Decodes a line, whose x and y are measured in a flat frame.
   *
   * @throws BrokenRowException if it is malformed
   */
  public static FeedReport decode(String line, FlatFrame frame) {
    JsonNode fields = JsonText.parse(line.getBytes(StandardCharsets.UTF_8));
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      if (!FIELDS.contains(field.getKey())) {
        throw new BrokenRowException(Text.unknown("field", field.getKey(), FIELDS));
      }
    }
    if (!fields.path("id").isTextual() && !fields.path("id").isIntegralNumber()) {
      throw new BrokenRowException("expected an 'id', as a text or a whole number");
    }
    double timeS = number(fields, "timeS");
    double speedMps = number(fields, "speedMps");
    double trackDeg = number(fields, "trackDeg");
    if (speedMps != 0 && Double.isNaN(speedMps) != Double.isNaN(trackDeg)) {
      throw new BrokenRowException("'speedMps' and 'trackDeg' go together");
    }
    return new FeedReport(
        fields.path("id").asText(),
        "",
        Double.isNaN(timeS) ? FeedReport.NO_TIME : ReportValues.epochNs(timeS),
        0,
        point(fields, frame),
        new FeedReport.Velocity(trackDeg, speedMps, number(fields, "climbMps")),
        new Attitude.Angles(
            number(fields, "headingDeg"), number(fields, "pitchDeg"), number(fields, "rollDeg")));
  }

  private static GeoPoint point(JsonNode fields, FlatFrame frame) {
    List<String> given = Stream.of("lat", "lon", "x", "y").filter(fields::hasNonNull).toList();
    double altM = number(fields, "altM");
    if (given.equals(List.of("lat", "lon"))) {
      return new GeoPoint(number(fields, "lat"), number(fields, "lon"), altM);
    }
    if (!given.equals(List.of("x", "y"))) {
      throw new BrokenRowException("expected either 'lat' and 'lon', or 'x' and 'y'");
    }
    GeoPoint at =
        frame.place(
            ReportValues.checkFlat("x", number(fields, "x")),
            ReportValues.checkFlat("y", number(fields, "y")),
            0);
    return new GeoPoint(at.latDeg(), at.lonDeg(), altM);
  }

  private static double number(JsonNode fields, String name) {
    JsonNode value = fields.path(name);
    if (!fields.hasNonNull(name)) {
      return Double.NaN;
    }
    if (!value.isNumber() || !Double.isFinite(value.doubleValue())) {
      throw new BrokenRowException(
          "'" + name + "' must be a number, unlike " + Text.quote(value.toString()));
    }
    return value.doubleValue();
  }
}
