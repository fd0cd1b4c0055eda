package io.skymesh.tracks.formats.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.tracks.formats.mission.MissionInterpreter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Reads the MAVLink mission in a plan of QGroundControl. */
final class PlanReader {
  /** The values of MAV_TYPE that hover: quadrotor, coaxial, helicopter, and 6, 8 and 3 rotors. */
  private static final Set<Integer> ROTORCRAFT = Set.of(2, 3, 4, 13, 14, 15);

  private PlanReader() {}

  static void read(TrackFile file, Settings settings, ReportSink sink, JsonNode mission) {
    List<MissionInterpreter.Item> items = new ArrayList<>();
    GeoPoint home;
    try {
      collectItems(mission.path("items"), items);
      JsonNode planned = mission.path("plannedHomePosition");
      JsonNode at = planned.has("coordinate") ? planned.path("coordinate") : planned;
      home =
          at.size() < 3
              ? null
              : new GeoPoint(
                  ReportArray.number(at.path(0)),
                  ReportArray.number(at.path(1)),
                  ReportArray.number(at.path(2)));
    } catch (BrokenRowException e) {
      throw file.fault(RunFailedException.describe(e));
    }
    String speed =
        ROTORCRAFT.contains(mission.path("vehicleType").asInt()) && mission.has("hoverSpeed")
            ? "hoverSpeed"
            : "cruiseSpeed";
    new MissionInterpreter(file, settings, sink, home, mission.path(speed).asDouble(Double.NaN))
        .fly(items);
  }

  private static void collectItems(JsonNode list, List<MissionInterpreter.Item> items) {
    for (JsonNode item : list) {
      JsonNode transects = item.path("TransectStyleComplexItem").path("Items");
      if (transects.isArray()) {
        collectItems(transects, items);
      } else if (item.has("command")) {
        double[] values = new double[7];
        Arrays.setAll(
            values,
            i ->
                ReportArray.number(
                    i >= 4 && item.has("coordinate")
                        ? item.path("coordinate").path(i - 4)
                        : item.path("params").path(i)));
        items.add(
            new MissionInterpreter.Item(
                item.path("doJumpId").asInt(-1),
                item.path("frame").asInt(),
                item.path("command").asInt(),
                values));
      } else {
        throw new BrokenRowException(
            "the plan does not hold the waypoints of its item "
                + Text.quote(item.path("complexItemType").asText("?"))
                + "; download the mission from a vehicle, and save that");
      }
    }
  }
}
