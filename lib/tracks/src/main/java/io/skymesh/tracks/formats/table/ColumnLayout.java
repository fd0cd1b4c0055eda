package io.skymesh.tracks.formats.table;

import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which column of a table holds which field. The user's choice comes first, and then the
 * header.
 */
final class ColumnLayout {
  private final TrackFile file;
  private final TableShape table;
  private final ReportSink sink;
  private final Set<Field> hemispheres = EnumSet.noneOf(Field.class);
  private final Map<Field, Column> columns = new EnumMap<>(Field.class);

  ColumnLayout(
      TrackFile file, TableShape table, ColumnMap userColumns, ReportSink sink, Dialect dialect) {
    this.file = file;
    this.table = table;
    this.sink = sink;
    Map<Field, ColumnMap.Choice> choices = userColumns.choices();
    choices.forEach(this::choose);
    Set<Integer> chosen = columns.values().stream().map(Column::index).collect(Collectors.toSet());
    for (Field field : Field.values()) {
      ColumnMap.Choice choice = choices.getOrDefault(field, new ColumnMap.Choice("", ""));
      if (choice.column().isEmpty()) {
        table.header().candidates(field).stream()
            .filter(column -> field == Field.CALLSIGN || !chosen.contains(column.index()))
            .findFirst()
            .ifPresent(column -> recognise(field, column, choice.unit()));
      }
    }
    if (!has(Field.TIME) && has(Field.DATE)) {
      columns.put(Field.TIME, columns.remove(Field.DATE));
    }
    keepOnePosition(chosen);
    columns.replaceAll(
        (field, column) ->
            column.unit().isEmpty()
                ? new Column(column.index(), dialect.defaultUnit(field))
                : column);
    for (Field field : has(Field.LAT) ? List.of(Field.LAT, Field.LON) : List.<Field>of()) {
      String letters = table.cells(column(field).index() + 1).collect(Collectors.joining());
      if (!isUsed(column(field).index() + 1)
          && !letters.isEmpty()
          && letters.length() <= table.sample().size()
          && letters.matches(field == Field.LAT ? "(?i)[NS]+" : "(?i)[EW]+")) {
        hemispheres.add(field);
      }
    }
    check(choices);
    checkUnusedColumns(choices);
    checkSign(choices, Field.LAT, "south");
    checkSign(choices, Field.LON, "west");
    checkZone();
  }

  /**
   * Refuses a header such as "Longitude (W)", under which some people write 100 and others -100.
   */
  private void checkSign(Map<Field, ColumnMap.Choice> choices, Field field, String side) {
    if (has(field)
        && choices.getOrDefault(field, new ColumnMap.Choice("", "")).unit().isEmpty()
        && name(column(field)).matches("(?i).*([^a-z/]" + side.charAt(0) + "|" + side + ")\\W*")) {
      String entry = field.key() + "=" + (column(field).index() + 1);
      throw fault(
          "has "
              + name(column(field))
              + "; give "
              + formatColumns(entry + ":" + side)
              + " if positive numbers are "
              + side
              + ", or else "
              + entry
              + ":deg");
    }
  }

  private void checkZone() {
    Column time = column(Field.TIME);
    if (!sink.zone().normalized().equals(ZoneOffset.UTC)
        && name(time).matches("(?i).*(utc|gmt)[^+-]*")
        && table
            .cells(time.index())
            .anyMatch(cell -> cell.matches("[^+]*\\d:[\\d:.,]+") && !cell.matches(".*:.*-.*"))) {
      throw fault(
          "has "
              + name(time)
              + ", but 'zone' is "
              + sink.zone()
              + "; leave that out, or rename the column");
    }
  }

  private boolean isUsed(int index) {
    return columns.values().stream().anyMatch(column -> column.index() == index);
  }

  /** Refuses a table with an unused column that looks like an id, an altitude or a date. */
  private void checkUnusedColumns(Map<Field, ColumnMap.Choice> choices) {
    for (int index :
        IntStream.range(0, Math.min(table.width(), 200)).filter(i -> !isUsed(i)).toArray()) {
      List<String> cells = table.cells(index).toList();
      String name = name(new Column(index, ""));
      long changes =
          IntStream.range(1, cells.size())
              .filter(i -> !cells.get(i).equals(cells.get(i - 1)))
              .count();
      if (!has(Field.ID)
          && !choices.containsKey(Field.ID)
          && changes * 2 > cells.size()
          && Set.copyOf(cells).size() * 2 <= cells.size()
          && cells.stream().allMatch(cell -> cell.matches("\\p{L}.*"))) {
        throw fault(
            "has no id column of a known name, but "
                + name
                + " may be one; give "
                + formatColumns("id=" + (index + 1))
                + ", or id=none");
      }
      if (has(Field.ALT)
          && !choices.containsKey(Field.ALT)
          && name.matches("(?i)'alt.*")
          && name(column(Field.ALT)).matches("(?i)'(ele|height|z).*")) {
        throw fault(
            "has both "
                + name(column(Field.ALT))
                + " and "
                + name
                + "; choose with "
                + formatColumns("alt=" + (index + 1) + ":m"));
      }
      if (!has(Field.DATE)
          && !choices.containsKey(Field.DATE)
          && Set.copyOf(cells).size() > 1
          && cells.stream().allMatch(cell -> cell.matches("\\d{1,4}([-/.])\\d\\d?\\1\\d{1,4}"))
          && table.cells(column(Field.TIME).index()).allMatch(cell -> cell.matches("\\d\\d?:.*"))) {
        throw fault(
            "has no date column of a known name, but "
                + name
                + " may be one; give "
                + formatColumns("date=" + (index + 1))
                + ", or date=none");
      }
    }
  }

  private void choose(Field field, ColumnMap.Choice choice) {
    if (choice.isNumber() || choice.isName()) {
      int index =
          choice.isNumber()
              ? Integer.parseInt(choice.column()) - 1
              : table.header().indexOf(choice.column());
      if (index
          >= Math.max(
              table.header().cells().size(),
              table.sample().stream().mapToInt(List::size).max().orElse(Integer.MAX_VALUE))) {
        throw file.fault("has no column " + choice.column() + " for '" + field.key() + "'");
      }
      if (index < 0) {
        throw file.fault(Text.unknown("column", choice.column(), table.header().cells()));
      }
      columns.put(
          field,
          new Column(
              index, choice.unit().isEmpty() ? table.header().unit(field, index) : choice.unit()));
    }
  }

  private void recognise(Field field, Column column, String unit) {
    if (EnumSet.of(Field.ID, Field.TIME, Field.LAT, Field.LON, Field.ALT).contains(field)
        && table.header().isDuplicate(column.index())) {
      throw fault(
          "has more than one column "
              + name(column)
              + "; choose with "
              + formatColumns(field.key() + "=" + (column.index() + 1)));
    }
    columns.put(field, unit.isEmpty() ? column : new Column(column.index(), unit));
  }

  private void keepOnePosition(Set<Integer> chosen) {
    List<List<Field>> forms =
        List.of(List.of(Field.LAT, Field.LON), List.of(Field.POSITION), List.of(Field.X, Field.Y));
    List<Field> best =
        forms.stream()
            .filter(form -> form.stream().allMatch(this::has))
            .min(Comparator.comparing(form -> !chosen.contains(column(form.getFirst()).index())))
            .orElseThrow(() -> missing(has(Field.LAT) ? Field.LON : Field.LAT));
    forms.stream()
        .flatMap(List::stream)
        .filter(field -> !best.contains(field))
        .forEach(columns::remove);
  }

  private void check(Map<Field, ColumnMap.Choice> choices) {
    if (!has(Field.TIME)) {
      throw missing(Field.TIME);
    }
    boolean unread =
        columns.values().stream().map(Column::index).distinct().count() < table.width();
    if (!has(Field.ALT)
        && unread
        && !choices.containsKey(Field.ALT)
        && !choices.containsKey(Field.LAT)) {
      throw fault(
          "has no altitude column of a known name; give "
              + formatColumns("alt=NAME:ft")
              + ", or alt=none");
    }
    if (table.headerFits()
        && table.sample().stream().filter(row -> row.size() > table.width()).count()
            > Math.max(1, table.sample().size() / 2)) {
      throw fault(
          "has "
              + table.width()
              + " names, but most rows have more cells; are there decimal commas without quotes?");
    }
    Column time = column(Field.TIME);
    double[] days =
        table
            .cells(time.index())
            .filter(cell -> cell.matches("[345]\\d{4}([.,]\\d+)?"))
            .mapToDouble(cell -> Double.parseDouble(cell.replace(',', '.')))
            .sorted()
            .distinct()
            .toArray();
    long tinySteps =
        IntStream.range(1, days.length).filter(i -> days[i] - days[i - 1] < 0.01).count();
    if (time.unit().isEmpty()
        && tinySteps > 0
        && tinySteps * 2 >= days.length - 1
        && table.cells(time.index()).anyMatch(cell -> cell.matches(".*[.,]\\d{4,}"))) {
      throw fault(
          "has times that may be seconds or a spreadsheet's day numbers; give "
              + formatColumns("time=:excel")
              + ", or time=:s");
    }
  }

  boolean has(Field field) {
    return columns.containsKey(field);
  }

  Column column(Field field) {
    return Objects.requireNonNull(columns.get(field));
  }

  /** A field's text in a row; empty if there is none. */
  String cell(List<String> row, Field field) {
    Column column = columns.get(field);
    return column == null || column.index() >= row.size() ? "" : row.get(column.index());
  }

  /**
   * The text of a latitude or longitude, followed by the hemisphere if the next column holds it.
   */
  String angle(List<String> row, Field field) {
    int next = column(field).index() + 1;
    boolean hasHemisphere = hemispheres.contains(field) && next < row.size();
    return hasHemisphere ? cell(row, field) + row.get(next) : cell(row, field);
  }

  /** The factor of a field's unit, or a default if it has none. */
  double factor(Field field, double fallback) {
    return has(field) ? field.units().getOrDefault(column(field).unit(), fallback) : fallback;
  }

  /** The decimal mark, as the positions show it. */
  NumberParser.DecimalMark decimalMark() {
    String positions =
        Stream.of(Field.LAT, Field.LON, Field.X, Field.Y)
            .filter(this::has)
            .flatMap(field -> table.cells(column(field).index()))
            .collect(Collectors.joining());
    long commas = positions.chars().filter(c -> c == ',').count();
    long points = positions.chars().filter(c -> c == '.').count();
    // A spreadsheet treats a cell with both coordinates as text, so that cell does not show its
    // decimal mark.
    return commas > points
        ? NumberParser.DecimalMark.COMMA
        : points > 0 || table.delimiter() == ','
            ? NumberParser.DecimalMark.POINT
            : NumberParser.DecimalMark.UNKNOWN;
  }

  /** This layout, written as a value of the setting {@code columns}. */
  String describe() {
    return columns.entrySet().stream()
        .map(
            entry ->
                entry.getKey().key()
                    + "="
                    + (entry.getValue().index() + 1)
                    + (entry.getValue().unit().isEmpty() ? "" : ":" + entry.getValue().unit()))
        .collect(Collectors.joining(","));
  }

  String name(Column column) {
    List<String> names = table.header().cells();
    return column.index() < names.size()
        ? Text.quote(names.get(column.index()))
        : Integer.toString(column.index() + 1);
  }

  String formatColumns(String map) {
    return sink.formatOption(ColumnMap.KEY.name(), map);
  }

  private BadInputException missing(Field field) {
    return file.fault(
        "has no column of a known name for '"
            + field.key()
            + "'; give it in "
            + formatColumns(field.key() + "=NAME")
            + ", or by its number from 1");
  }

  private BadInputException fault(String cause) {
    return file.fault(Math.max(table.skippedLines(), 1), "the header " + cause);
  }
}
