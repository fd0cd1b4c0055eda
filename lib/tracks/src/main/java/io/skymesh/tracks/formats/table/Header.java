package io.skymesh.tracks.formats.table;

import io.skymesh.tracks.formats.delimited.DelimitedText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** A row that may name a table's columns. */
final class Header {
  private static final int MAX_COLUMNS = 2_000;
  private static final Pattern IGNORED_WORDS =
      Pattern.compile("above(mean)?sealevel|a?msl|wgs84|decimal|^in");

  private final List<String> cells;
  private final List<String> names;

  Header(List<String> cells) {
    this.cells = cells.size() > MAX_COLUMNS ? cells.subList(0, MAX_COLUMNS) : cells;
    names =
        this.cells.stream()
            .map(cell -> cell.length() > 100 ? "" : DelimitedText.normaliseName(cell))
            .toList();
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
    return exact >= 0 || DelimitedText.normaliseName(name).isEmpty()
        ? exact
        : names.indexOf(DelimitedText.normaliseName(name));
  }

  /** The producer whose units apply where the names give none. */
  Dialect dialect() {
    if (names.contains("icao24")
        && names.contains("velocity")
        && (names.contains("baroaltitude") || names.contains("geoaltitude"))) {
      return Dialect.OPENSKY;
    }
    if (names.containsAll(List.of("callsign", "position", "altitude", "speed", "direction"))) {
      return Dialect.FR24;
    }
    if (names.contains("objectid")
        && (names.contains("timestamp") || names.contains("updatetime"))) {
      return Dialect.TRACKTABLE;
    }
    return names.containsAll(List.of("id", "time", "lat", "lon", "altm"))
        ? Dialect.PLAIN
        : Dialect.GENERIC;
  }

  /** The columns that may hold a field, the likeliest first. */
  List<Column> candidates(Field field) {
    List<Column> found = new ArrayList<>();
    for (String name : field.names()) {
      for (int i = 0; i < names.size(); i++) {
        if (names.get(i).startsWith(name)) {
          String unit = IGNORED_WORDS.matcher(names.get(i).substring(name.length())).replaceAll("");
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

  boolean isDuplicate(int index) {
    return index < names.size() && Collections.frequency(names, names.get(index)) > 1;
  }

  /**
   * The unit in a column's header, such as ft in "Hoehe [ft]". It is empty if the header has none.
   */
  String unit(Field field, int index) {
    return candidates(field).stream()
        .filter(column -> column.index() == index)
        .map(Column::unit)
        .findFirst()
        .orElseGet(
            () -> {
              String last =
                  index < cells.size()
                      ? DelimitedText.normaliseName(
                          cells.get(index).replaceFirst("^.*[_(\\[ ]|^.*", ""))
                      : "";
              return field.units().containsKey(last) && !cells.get(index).matches(".*\\b10+\\b.*")
                  ? last
                  : "";
            });
  }
}
