package io.skymesh.tracks.files;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads the two files in which QGroundControl and Mission Planner keep a MAVLink mission. */
final class MissionFiles {
  static final Pattern SIGN = Pattern.compile("\"?QGC\\s+WPL\\s+1[12]0", Pattern.CASE_INSENSITIVE);

  /** The values of MAV_TYPE that hover: quadrotor, coaxial, helicopter, and 6, 8 and 3 rotors. */
  private static final Set<Integer> ROTORCRAFT = Set.of(2, 3, 4, 13, 14, 15);

  private static final int CELLS = 11;

  private MissionFiles() {}

  /** A row is: number, current, frame, command, four parameters, latitude, longitude, altitude. */
  static void readWaypoints(Source source, Reports reports) throws IOException {
    char delimiter = Cells.delimiter(source.firstLines(), CELLS);
    List<MissionFlight.Item> items = new ArrayList<>();
    source.eachLine(
        line -> {
          List<String> cells = Cells.split(line, delimiter);
          if (cells.isEmpty()
              || line.startsWith("#")
              || (items.isEmpty() && !cells.getFirst().matches("\\d+"))) {
            return;
          }
          if (cells.size() < CELLS || cells.size() > CELLS + 1) {
            throw new BadInputException(
                "a mission item has 12 cells, but this has " + cells.size());
          }
          double[] values = cells.stream().limit(CELLS).mapToDouble(MissionFiles::value).toArray();
          items.add(
              new MissionFlight.Item(
                  (int) values[0],
                  (int) values[2],
                  (int) values[3],
                  Arrays.copyOfRange(values, 4, CELLS)));
        });
    GeoPoint home = null;
    if (!items.isEmpty() && items.getFirst().isHome()) {
      home = items.removeFirst().asHome();
    }
    new MissionFlight(source, reports, home, Double.NaN).fly(items);
  }

  /** A mission without one of its items is another mission, so nothing in it is skipped. */
  private static double value(String cell) {
    try {
      return Numbers.isMissing(cell) ? Double.NaN : Numbers.parse("value", cell.replace(',', '.'));
    } catch (BrokenRow e) {
      throw new BadInputException(RunFailedException.describe(e));
    }
  }

  static void readPlan(Source source, Reports reports, JsonNode mission) {
    List<MissionFlight.Item> items = new ArrayList<>();
    GeoPoint home;
    try {
      gather(mission.path("items"), items);
      JsonNode planned = mission.path("plannedHomePosition");
      JsonNode at = planned.has("coordinate") ? planned.path("coordinate") : planned;
      home =
          at.size() < 3
              ? null
              : new GeoPoint(
                  Feed.number(at.path(0)), Feed.number(at.path(1)), Feed.number(at.path(2)));
    } catch (BrokenRow e) {
      throw source.fault(RunFailedException.describe(e));
    }
    String speed =
        ROTORCRAFT.contains(mission.path("vehicleType").asInt()) && mission.has("hoverSpeed")
            ? "hoverSpeed"
            : "cruiseSpeed";
    new MissionFlight(source, reports, home, mission.path(speed).asDouble(Double.NaN)).fly(items);
  }

  private static void gather(JsonNode list, List<MissionFlight.Item> items) {
    for (JsonNode item : list) {
      JsonNode transects = item.path("TransectStyleComplexItem").path("Items");
      if (transects.isArray()) {
        gather(transects, items);
      } else if (item.has("command")) {
        double[] values = new double[7];
        Arrays.setAll(
            values,
            i ->
                Feed.number(
                    i >= 4 && item.has("coordinate")
                        ? item.path("coordinate").path(i - 4)
                        : item.path("params").path(i)));
        items.add(
            new MissionFlight.Item(
                item.path("doJumpId").asInt(-1),
                item.path("frame").asInt(),
                item.path("command").asInt(),
                values));
      } else {
        throw new BrokenRow(
            "the plan does not hold the waypoints of its item "
                + Text.quote(item.path("complexItemType").asText("?"))
                + "; download the mission from a vehicle, and save that");
      }
    }
  }
}
