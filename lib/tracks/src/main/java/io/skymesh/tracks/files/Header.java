package io.skymesh.tracks.files;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** A row that may name a table's columns. */
final class Header {
  private static final int WIDEST = 2_000;
  private static final Pattern FILLERS =
      Pattern.compile("above(mean)?sealevel|a?msl|wgs84|decimal|^in");

  private final List<String> cells;
  private final List<String> names;

  Header(List<String> cells) {
    this.cells = cells.size() > WIDEST ? cells.subList(0, WIDEST) : cells;
    names = this.cells.stream().map(cell -> cell.length() > 100 ? "" : Field.squash(cell)).toList();
  }

  List<String> cells() {
    return cells;
  }

  /** How many of its cells have a known name, or one that the user gave. */
  int score(ColumnMap map) {
    Set<Integer> known = new HashSet<>();
    for (Field field : Field.values()) {
      known.addAll(candidates(field).stream().map(Column::index).toList());
      ColumnMap.Choice choice = map.choices().get(field);
      known.add(choice != null && choice.isName() ? indexOf(choice.column()) : -1);
    }
    known.remove(-1);
    return known.size();
  }

  int indexOf(String name) {
    int exact = cells.indexOf(name);
    return exact >= 0 || Field.squash(name).isEmpty() ? exact : names.indexOf(Field.squash(name));
  }

  /** The producer whose units apply where the names give none. */
  Format format() {
    if (names.contains("icao24")
        && names.contains("velocity")
        && (names.contains("baroaltitude") || names.contains("geoaltitude"))) {
      return Format.OPENSKY_CSV;
    }
    if (names.containsAll(List.of("callsign", "position", "altitude", "speed", "direction"))) {
      return Format.FR24;
    }
    if (names.contains("objectid")
        && (names.contains("timestamp") || names.contains("updatetime"))) {
      return Format.TRACKTABLE;
    }
    return names.containsAll(List.of("id", "time", "lat", "lon", "altm"))
        ? Format.PLAIN
        : Format.CSV;
  }

  /** The columns that may hold a field, the likeliest first. */
  List<Column> candidates(Field field) {
    List<Column> found = new ArrayList<>();
    for (String name : field.names()) {
      for (int i = 0; i < names.size(); i++) {
        if (names.get(i).startsWith(name)) {
          String unit = FILLERS.matcher(names.get(i).substring(name.length())).replaceAll("");
          if (unit.isEmpty() || field.units().containsKey(unit)) {
            found.add(
                new Column(i, unit.isEmpty() && name.matches("fl|flightlevel") ? "fl" : unit));
          }
        }
      }
    }
    if (field == Field.ALT || field == Field.SPEED) {
      found.sort(Comparator.comparing(column -> column.unit().isEmpty()));
    }
    return found;
  }

  boolean repeats(int index) {
    return index < names.size() && Collections.frequency(names, names.get(index)) > 1;
  }

  /** The unit in the name of any column, such as "Hoehe [ft]"; empty if there is none. */
  String unit(Field field, int index) {
    return candidates(field).stream()
        .filter(column -> column.index() == index)
        .map(Column::unit)
        .findFirst()
        .orElseGet(
            () -> {
              String last =
                  index < cells.size()
                      ? Field.squash(cells.get(index).replaceFirst("^.*[_(\\[ ]|^.*", ""))
                      : "";
              return field.units().containsKey(last) && !cells.get(index).matches(".*\\b10+\\b.*")
                  ? last
                  : "";
            });
  }
}
