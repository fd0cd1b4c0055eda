package io.skymesh.tracks.formats.table;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.tracks.formats.delimited.DelimitedText;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads delimited text with a report in each row. */
final class TableReader {
  private static final Pattern WITH_UNIT =
      Pattern.compile("(.*\\d)\\h*([a-zA-Z/]{1,8})|(?i:FL)\\h*(\\d{1,3})");
  private static final Pattern PAIR =
      Pattern.compile("[(\\[]?(.{1,40}?)(?:\\h*;\\h*|,\\h*|\\h+)([^,;]{1,40}?)[)\\]]?");

  private final TrackFile file;
  private final ReportSink sink;
  private final TableShape table;
  private final ColumnMap userColumns;
  private final Dialect dialect;
  private final ColumnLayout layout;
  private final NumberParser.DecimalMark mark;
  private final int width;
  private final Column fallbackAltitude;
  private final Column fallbackTime;
  private final TrackBuilder trackWithoutId;
  private String lastId;
  private long rows;
  private long swappedRows;
  private long unswappableRows;

  private TableReader(
      TrackFile file, ReportSink sink, TableShape table, ColumnMap userColumns, Dialect dialect) {
    this.file = file;
    this.sink = sink;
    this.table = table;
    this.userColumns = userColumns;
    this.dialect = dialect;
    layout = new ColumnLayout(file, table, userColumns, sink, dialect);
    mark = dialect == Dialect.FR24 ? NumberParser.DecimalMark.NEITHER : layout.decimalMark();
    width =
        table.headerFits() || !table.header().cells().isEmpty() ? table.width() : Integer.MAX_VALUE;
    trackWithoutId = sink.newTrack(TrackKind.FEED);
    trackWithoutId.requireOneAircraft(
        "its file has no id column of a known name, and its rows are not of one aircraft; give "
            + layout.formatColumns("id=NAME"));
    fallbackAltitude = fallbackColumn(Field.ALT);
    fallbackTime = fallbackColumn(Field.TIME);
    lastId =
        table.sample().stream()
            .map(row -> layout.cell(row, Field.ID))
            .filter(id -> !id.isEmpty())
            .findFirst()
            .orElse(ReportValues.toId(file.baseName()));
  }

  /** Reads a table. If the requested dialect is the generic one, the header decides the dialect. */
  static void read(
      TrackFile file, ReportSink sink, TableShape table, ColumnMap userColumns, Dialect requested)
      throws IOException {
    TableReader reader =
        new TableReader(
            file,
            sink,
            table,
            userColumns,
            requested == Dialect.GENERIC ? table.header().dialect() : requested);
    sink.describeColumns(reader.layout.describe());
    DelimitedText.forEachRow(file, table.skippedLines(), table.delimiter(), reader::readRow);
    reader.checkSwap();
    sink.addTrack(file.baseName(), reader.trackWithoutId);
    if (requested == Dialect.GENERIC
        && reader.dialect == Dialect.TRACKTABLE
        && table.header().indexOf("update_time") < 0
        && !userColumns.choices().containsKey(Field.ALT)
        && reader.layout.has(Field.ALT)
        && table.header().unit(Field.ALT, reader.layout.column(Field.ALT).index()).isEmpty()) {
      sink.warn(
          file.name()
              + ": altitudes are taken for feet, as in Tracktable's files; if they are metres,"
              + " give "
              + reader.layout.formatColumns("alt=:m"));
    }
    sink.setFormatName(reader.dialect.formatName());
  }

  /** The column to use where a field's cell is empty. OpenSky has two altitudes and two times. */
  private Column fallbackColumn(Field field) {
    List<Column> all = table.header().candidates(field);
    return dialect == Dialect.OPENSKY
            && all.size() > 1
            && all.get(0).unit().equals(all.get(1).unit())
            && !userColumns.choices().containsKey(field)
        ? all.get(1)
        : new Column(Integer.MAX_VALUE, "");
  }

  private String cellOrFallback(List<String> cells, Field field, Column fallback) {
    String text = layout.cell(cells, field);
    return NumberParser.isMissing(text) && fallback.index() < cells.size()
        ? cells.get(fallback.index())
        : text;
  }

  private void readRow(List<String> cells) {
    if (cells.getFirst().startsWith("#")) {
      return;
    }
    try {
      readReport(cells);
    } catch (BrokenRowException e) {
      // Files that were joined repeat their header.
      if (cells.equals(table.header().cells())) {
        lastId = dialect == Dialect.FR24 ? "" : lastId;
      } else if (cells.size() >= 3
          && cells.stream().noneMatch(cell -> cell.matches(".*\\d\\d.*"))
          && new Header(cells).score(ColumnMap.EMPTY) >= 4) {
        throw new BadInputException(
            "another header follows, which differs from the first; keep the two tables in files of"
                + " their own");
      } else {
        throw e;
      }
    }
  }

  private void readReport(List<String> cells) {
    if (cells.size() > width
        || (table.delimiter() == DelimitedText.SPACE
            && table.headerFits()
            && cells.size() < width)) {
      throw new BrokenRowException("expected " + width + " cells, but found " + cells.size());
    }
    String[] position = position(cells);
    long timeNs = timeNs(cells);
    if (NumberParser.isMissing(position[0]) && NumberParser.isMissing(position[1])) {
      sink.skipRowWithoutPosition();
      return;
    }
    GeoPoint point = layout.has(Field.X) ? flat(cells) : point(position, altitudeM(cells));
    String id = id(cells);
    TrackBuilder track =
        layout.has(Field.ID)
            ? sink.track(id, dialect == Dialect.FR24 ? TrackKind.ONE_FLIGHT : TrackKind.FEED)
            : trackWithoutId;
    if (layout.cell(cells, Field.TIME).indexOf(':') > 0) {
      ReportValues.checkSameDay(track, timeNs);
    }
    track.add(timeNs, point);
    track.setCallSign(layout.has(Field.CALLSIGN) ? layout.cell(cells, Field.CALLSIGN) : id);
    if (sink.needsVelocity()) {
      track.setVelocity(
          headingDeg(cells), parseQuantity(layout.cell(cells, Field.SPEED), Field.SPEED));
    }
  }

  private String id(List<String> cells) {
    String id = layout.cell(cells, Field.ID);
    // A file of Flightradar24 is one flight, even if its call sign changes.
    if (dialect == Dialect.FR24 ? !lastId.isEmpty() : !layout.has(Field.ID)) {
      return lastId;
    }
    id = id.startsWith("'") && id.matches("'[=+@-].*") ? id.substring(1) : id;
    lastId = dialect == Dialect.OPENSKY ? id.toLowerCase(Locale.ROOT) : id;
    return lastId;
  }

  private long timeNs(List<String> cells) {
    String time = cellOrFallback(cells, Field.TIME, fallbackTime);
    String date = layout.cell(cells, Field.DATE);
    String unit = layout.column(Field.TIME).unit();
    if (unit.equals("hhmmss")) {
      time = ("00000" + time).replaceFirst("^0*(\\d\\d)(\\d\\d)(\\d\\d)([.,]\\d+)?$", "$1:$2:$3$4");
    }
    double unitS = layout.factor(Field.TIME, Double.NaN);
    if (date.length() < 6) {
      return sink.parseTimeNs(time, unitS, mark);
    }
    String day =
        date.replaceFirst("[ T]0?0:00(:00)?$", "")
            .replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3");
    if (time.indexOf(':') > 0 && time.indexOf(':') < 3) {
      return sink.parseTimeNs(day + " " + time);
    }
    long timeNs = sink.parseTimeNs(time, unitS, mark);
    if (timeNs > ReportValues.MIN_DATE_NS) {
      return timeNs;
    }
    if (unit.isEmpty()) {
      throw new BadInputException(
          "beside a date, the time "
              + Text.quote(time)
              + " may be seconds or a time of day; give "
              + layout.formatColumns("time=:s")
              + ", time=:hhmmss or date=none");
    }
    return sink.parseTimeNs(day) + timeNs;
  }

  private String[] position(List<String> cells) {
    if (!layout.has(Field.POSITION)) {
      boolean flat = layout.has(Field.X);
      return flat
          ? new String[] {layout.cell(cells, Field.X), layout.cell(cells, Field.Y)}
          : new String[] {layout.angle(cells, Field.LAT), layout.angle(cells, Field.LON)};
    }
    String text = layout.cell(cells, Field.POSITION);
    String[] parts = text.split(",", -1);
    if (parts.length == 4) {
      return new String[] {parts[0] + "." + parts[1], parts[2].strip() + "." + parts[3]};
    }
    Matcher pair = PAIR.matcher(text);
    return pair.matches() ? new String[] {pair.group(1), pair.group(2)} : new String[] {text, text};
  }

  private GeoPoint point(String[] position, double altM) {
    double latDeg =
        NumberParser.parseDegrees("lat", position[0], "NS") * layout.factor(Field.LAT, 1);
    double lonDeg =
        NumberParser.parseDegrees("lon", position[1], "EW") * layout.factor(Field.LON, 1);
    rows++;
    if (Math.abs(lonDeg) > 90) {
      unswappableRows++;
    } else if (Math.abs(latDeg) > 90 && Math.abs(latDeg) <= 180) {
      swappedRows++;
      throw new BrokenRowException(
          "lat " + position[0] + " is not between -90 and 90; are latitude and longitude swapped?");
    }
    return ReportValues.point(latDeg, lonDeg, altM);
  }

  private GeoPoint flat(List<String> cells) {
    return sink.flatPoint(
        parseQuantity(layout.cell(cells, Field.X), Field.X),
        parseQuantity(layout.cell(cells, Field.Y), Field.Y),
        altitudeM(cells));
  }

  private double altitudeM(List<String> cells) {
    String text = cellOrFallback(cells, Field.ALT, fallbackAltitude);
    boolean landed =
        text.equalsIgnoreCase("ground")
            || (NumberParser.isMissing(text)
                && layout.cell(cells, Field.GROUND).matches("(?i)true|-?1"));
    return landed ? ReportValues.ON_GROUND : parseQuantity(text, Field.ALT);
  }

  private double headingDeg(List<String> cells) {
    String text = layout.cell(cells, Field.HEADING);
    String number =
        NumberParser.normalise(
            text.replace("\u00b0", "").replace(',', '.'), NumberParser.DecimalMark.POINT);
    return number == null
        ? Double.NaN
        : Double.parseDouble(number) * layout.factor(Field.HEADING, 1);
  }

  /**
   * Parses a length or a speed in the unit of its cell, or else of its column. A missing value is
   * NaN.
   */
  private double parseQuantity(String text, Field field) {
    if (NumberParser.isMissing(text)) {
      return Double.NaN;
    }
    if (Character.isLetter(text.charAt(0)) || Character.isLetter(text.charAt(text.length() - 1))) {
      Matcher parts = WITH_UNIT.matcher(text.length() > 64 ? "" : text);
      Double factor =
          parts.matches()
              ? field
                  .units()
                  .get(parts.group(3) == null ? DelimitedText.normaliseName(parts.group(2)) : "fl")
              : null;
      if (factor != null) {
        return NumberParser.parse(
                field.key(), Objects.requireNonNullElse(parts.group(3), parts.group(1)), mark)
            * factor;
      }
    }
    double value = NumberParser.parse(field.key(), text, mark) * layout.factor(field, Double.NaN);
    if (Double.isNaN(value)) {
      Column column = layout.column(field);
      String entry = field.key() + "=" + (column.index() + 1);
      throw new BadInputException(
          "column "
              + layout.name(column)
              + " has no unit, and may be "
              + switch (field) {
                case ALT ->
                    "in feet or metres; give "
                        + layout.formatColumns(entry + ":ft")
                        + ", or :m or :fl";
                case SPEED ->
                    "in knots or m/s; give "
                        + layout.formatColumns(entry + ":kt")
                        + ", or :m/s, :km/h or :mph";
                default ->
                    "in metres or degrees; give "
                        + layout.formatColumns("x=:m,y=:m")
                        + ", or lon=x,lat=y";
              });
    }
    return value;
  }

  private void checkSwap() {
    boolean many = swappedRows == rows || (swappedRows >= 3 && swappedRows * 50 >= rows);
    if (swappedRows > 0 && many && unswappableRows * 20 < swappedRows) {
      throw file.fault(
          Text.format(
                  "latitude and longitude seem to be swapped: %,d of %,d latitudes are beyond 90"
                      + " degrees",
                  swappedRows, rows)
              + (layout.has(Field.LAT)
                  ? "; if so, give "
                      + layout.formatColumns(
                          "lat="
                              + (layout.column(Field.LON).index() + 1)
                              + ",lon="
                              + (layout.column(Field.LAT).index() + 1))
                  : ""));
    }
  }
}
