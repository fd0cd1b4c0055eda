package io.skymesh.tracks.formats.mission;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.tracks.formats.delimited.DelimitedText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** The text format in which QGroundControl and Mission Planner save a MAVLink mission. */
public final class QgcWplFormat implements TrackFormat {
  private static final Pattern SIGNATURE =
      Pattern.compile("\"?QGC\\s+WPL\\s+1[12]0", Pattern.CASE_INSENSITIVE);

  private static final int CELLS = 11;

  @Override
  public String name() {
    return "qgc-wpl";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(RouteBuilder.SPEED);
  }

  @Override
  public int priority(Settings settings) {
    return 60;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return file.hasLineStarting(SIGNATURE);
  }

  /**
   * Reads rows of: number, current, frame, command, four parameters, latitude, longitude, altitude.
   */
  @Override
  public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
    char delimiter = DelimitedText.guessDelimiter(file.firstLines(), CELLS);
    List<MissionInterpreter.Item> items = new ArrayList<>();
    file.forEachLine(
        line -> {
          List<String> cells = DelimitedText.split(line, delimiter);
          if (cells.isEmpty()
              || line.startsWith("#")
              || (items.isEmpty() && !cells.getFirst().matches("\\d+"))) {
            return;
          }
          if (cells.size() < CELLS || cells.size() > CELLS + 1) {
            throw new BadInputException(
                "a mission item has 12 cells, but this has " + cells.size());
          }
          double[] values = cells.stream().limit(CELLS).mapToDouble(QgcWplFormat::value).toArray();
          items.add(
              new MissionInterpreter.Item(
                  (int) values[0],
                  (int) values[2],
                  (int) values[3],
                  Arrays.copyOfRange(values, 4, CELLS)));
        });
    GeoPoint home = null;
    if (!items.isEmpty() && items.getFirst().isHome()) {
      home = items.removeFirst().asHome();
    }
    new MissionInterpreter(file, settings, sink, home, Double.NaN).fly(items);
  }

  /**
   * Parses a cell. A bad cell refuses the whole file, because skipping an item would change the
   * mission.
   */
  private static double value(String cell) {
    try {
      return NumberParser.isMissing(cell)
          ? Double.NaN
          : NumberParser.parse("value", cell.replace(',', '.'));
    } catch (BrokenRowException e) {
      throw new BadInputException(RunFailedException.describe(e));
    }
  }
}
