package io.skymesh.controller.tracks;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.skymesh.controller.text.TextFile;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Reads the plain trajectory format: CSV with the columns {@code id,time,lat,lon,alt_m}. */
public final class PlainTracks {
  private static final List<String> COLUMNS = List.of("id", "time", "lat", "lon", "alt_m");
  private static final int MOST_MEGABYTES = 256;
  private static final long LONGEST_GAP_NS = 2 * Nanos.MINUTE;

  private final Path file;
  private final Map<String, NavigableMap<Long, GeoPoint>> reports = new TreeMap<>();
  private int[] places = {};
  private int width;
  private long line;

  private PlainTracks(Path file) {
    this.file = file;
  }

  /** The file's tracks in order of id, with time 0 at its first report. */
  public static List<Track> read(Path file) {
    return recording(file).tracks();
  }

  public static Recording recording(Path file) {
    PlainTracks reader = new PlainTracks(file);
    reader.parse(TextFile.read(file, MOST_MEGABYTES));
    return reader.tracks();
  }

  private void parse(String text) {
    try (CsvReader<CsvRecord> rows =
        CsvReader.builder()
            .fieldSeparator(separator(text))
            .allowExtraFields(true)
            .allowMissingFields(true)
            .ofCsvRecord(text)) {
      for (CsvRecord row : rows) {
        line = row.getStartingLineNumber();
        List<String> cells = row.getFields().stream().map(String::strip).toList();
        if (cells.stream().allMatch(String::isEmpty)) {
          continue;
        }
        if (places.length == 0) {
          readHeader(cells);
        } else {
          readRow(cells);
        }
      }
    } catch (IOException | CsvParseException e) {
      throw new BadInputException(
          file + ":" + (line + 1) + ": not valid CSV; is a quote left open?");
    }
  }

  private static char separator(String text) {
    String header = text.lines().filter(row -> !row.isBlank()).findFirst().orElse("");
    return (char) ",;\t".chars().filter(c -> header.indexOf(c) >= 0).findFirst().orElse(',');
  }

  private void readHeader(List<String> cells) {
    List<String> names = cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    for (String column : COLUMNS) {
      int count = Collections.frequency(names, column);
      if (count != 1) {
        throw fault(
            "the header has "
                + (count == 0 ? "no" : "more than one")
                + " column '"
                + column
                + "'; the first line must name "
                + String.join(",", COLUMNS));
      }
    }
    places = COLUMNS.stream().mapToInt(names::indexOf).toArray();
    width = cells.size();
  }

  private void readRow(List<String> cells) {
    boolean spills = cells.stream().skip(width).anyMatch(cell -> !cell.isEmpty());
    if (spills || Arrays.stream(places).anyMatch(place -> place >= cells.size())) {
      throw fault("expected " + width + " fields, but found " + cells.size());
    }
    String id = cells.get(places[0]);
    String idFault = reports.containsKey(id) ? null : Track.idFault(id);
    if (idFault != null) {
      throw fault(idFault);
    }
    GeoPoint point =
        new GeoPoint(
            number(cells, 2, -90, 90),
            number(cells, 3, -180, 360),
            number(cells, 4, Track.LOWEST_M, Track.HIGHEST_M));
    reports.computeIfAbsent(id, _ -> new TreeMap<>()).put(epochNs(cells.get(places[1])), point);
  }

  private double number(List<String> cells, int column, double least, double most) {
    String text = cells.get(places[column]);
    if (!Quantity.NUMBER.matcher(text).matches()) {
      throw fault(COLUMNS.get(column) + " " + Words.quote(text) + " is not a number such as 12.5");
    }
    double value = Double.parseDouble(text);
    if (value < least || value > most) {
      throw fault(
          Words.format(
              "%s %s is not between %.0f and %.0f", COLUMNS.get(column), text, least, most));
    }
    return value;
  }

  private long epochNs(String text) {
    try {
      return Timestamps.epochNs(text);
    } catch (BadInputException e) {
      throw fault(RunFailedException.describe(e));
    }
  }

  private Recording tracks() {
    if (reports.isEmpty()) {
      throw new BadInputException(file + ": has no position reports");
    }
    long firstNs = reports.values().stream().mapToLong(NavigableMap::firstKey).min().orElseThrow();
    long lastNs = reports.values().stream().mapToLong(NavigableMap::lastKey).max().orElseThrow();
    List<Track> tracks = new ArrayList<>();
    reports.forEach(
        (id, points) ->
            tracks.add(
                firstNs == lastNs
                    ? Track.still(id, points.firstEntry().getValue())
                    : new Track(id, flights(points, firstNs))));
    return new Recording(firstNs, tracks);
  }

  private static List<List<Waypoint>> flights(NavigableMap<Long, GeoPoint> points, long zeroNs) {
    List<List<Waypoint>> flights = new ArrayList<>();
    points.forEach(
        (epochNs, point) -> {
          long timeNs = epochNs - zeroNs;
          if (flights.isEmpty() || timeNs - flights.getLast().getLast().timeNs() > LONGEST_GAP_NS) {
            flights.add(new ArrayList<>());
          }
          flights.getLast().add(new Waypoint(timeNs, point));
        });
    return flights;
  }

  private BadInputException fault(String cause) {
    return new BadInputException(file + ":" + line + ": " + cause);
  }
}
