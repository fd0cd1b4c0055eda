package io.skymesh.tracks.files;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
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

  private final Source source;
  private final Reports reports;
  private final Table table;
  private final Format format;
  private final Layout layout;
  private final Numbers.Mark mark;
  private final int width;
  private final Column otherAltitude;
  private final Column otherTime;
  private final Series only;
  private String lastId;
  private long rows;
  private long swappedRows;
  private long unswappableRows;

  private TableReader(Source source, Reports reports, Table table, Format format) {
    this.source = source;
    this.reports = reports;
    this.table = table;
    this.format = format;
    layout = new Layout(source, table, reports.options(), format);
    mark = format == Format.FR24 ? Numbers.Mark.NEITHER : layout.mark();
    width =
        table.headerFits() || !table.header().cells().isEmpty() ? table.width() : Integer.MAX_VALUE;
    only = reports.unnamed(Series.Kind.FEED);
    only.nameless = true;
    otherAltitude = second(Field.ALT);
    otherTime = second(Field.TIME);
    lastId =
        table.sample().stream()
            .map(row -> layout.cell(row, Field.ID))
            .filter(id -> !id.isEmpty())
            .findFirst()
            .orElse(Reports.asId(source.stem()));
  }

  /** Gives the format that the header shows, unless one was asked for. */
  static Format read(Source source, Reports reports, Table table, Format asked) throws IOException {
    TableReader reader =
        new TableReader(
            source, reports, table, asked == Format.CSV ? table.header().format() : asked);
    reports.describeColumns(reader.layout.describe());
    Cells.eachRow(source, table.skippedLines(), table.delimiter(), reader::row);
    reader.checkSwap();
    reports.adopt(source.stem(), reader.only);
    if (asked == Format.CSV
        && reader.format == Format.TRACKTABLE
        && table.header().indexOf("update_time") < 0
        && !reports.options().columns().choices().containsKey(Field.ALT)
        && reader.layout.has(Field.ALT)
        && table.header().unit(Field.ALT, reader.layout.column(Field.ALT).index()).isEmpty()) {
      reports
          .findings()
          .note(
              source.name()
                  + ": altitudes are taken for feet, as in Tracktable's files; if they are metres,"
                  + " give "
                  + reader.layout.hint("alt=:m"));
    }
    return reader.format;
  }

  /** OpenSky has two altitudes and two times, of which the better may be empty. */
  private Column second(Field field) {
    List<Column> all = table.header().candidates(field);
    return format == Format.OPENSKY_CSV
            && all.size() > 1
            && all.get(0).unit().equals(all.get(1).unit())
            && !reports.options().columns().choices().containsKey(field)
        ? all.get(1)
        : new Column(Integer.MAX_VALUE, "");
  }

  private String either(List<String> cells, Field field, Column other) {
    String text = layout.cell(cells, field);
    return Numbers.isMissing(text) && other.index() < cells.size()
        ? cells.get(other.index())
        : text;
  }

  private void row(List<String> cells) {
    if (cells.getFirst().startsWith("#")) {
      return;
    }
    try {
      report(cells);
    } catch (BrokenRow e) {
      // Files that were joined repeat their header.
      if (cells.equals(table.header().cells())) {
        lastId = format == Format.FR24 ? "" : lastId;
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

  private void report(List<String> cells) {
    if (cells.size() > width
        || (table.delimiter() == Cells.SPACE && table.headerFits() && cells.size() < width)) {
      throw new BrokenRow("expected " + width + " cells, but found " + cells.size());
    }
    String[] position = position(cells);
    long timeNs = timeNs(cells);
    if (Numbers.isMissing(position[0]) && Numbers.isMissing(position[1])) {
      reports.findings().add(Findings.Kind.WITHOUT_POSITION, 1);
      return;
    }
    GeoPoint point = layout.has(Field.X) ? flat(cells) : point(position, altitudeM(cells));
    String id = id(cells);
    Series series =
        layout.has(Field.ID)
            ? reports.series(id, format == Format.FR24 ? Series.Kind.ONE_FLIGHT : Series.Kind.FEED)
            : only;
    if (layout.cell(cells, Field.TIME).indexOf(':') > 0) {
      Times.checkSameDay(series, timeNs);
    }
    series.add(timeNs, point);
    series.call(layout.has(Field.CALLSIGN) ? layout.cell(cells, Field.CALLSIGN) : id);
    if (reports.options().reckonNs() > 0) {
      series.moves(headingDeg(cells), measure(layout.cell(cells, Field.SPEED), Field.SPEED));
    }
  }

  private String id(List<String> cells) {
    String id = layout.cell(cells, Field.ID);
    // A file of Flightradar24 is one flight, even if its call sign changes.
    if (format == Format.FR24 ? !lastId.isEmpty() : !layout.has(Field.ID)) {
      return lastId;
    }
    id = id.startsWith("'") && id.matches("'[=+@-].*") ? id.substring(1) : id;
    lastId = format == Format.OPENSKY_CSV ? id.toLowerCase(Locale.ROOT) : id;
    return lastId;
  }

  private long timeNs(List<String> cells) {
    String time = either(cells, Field.TIME, otherTime);
    String date = layout.cell(cells, Field.DATE);
    String unit = layout.column(Field.TIME).unit();
    if (unit.equals("hhmmss")) {
      time = ("00000" + time).replaceFirst("^0*(\\d\\d)(\\d\\d)(\\d\\d)([.,]\\d+)?$", "$1:$2:$3$4");
    }
    double unitS = layout.factor(Field.TIME, Double.NaN);
    if (date.length() < 6) {
      return reports.times().epochNs(time, unitS, mark);
    }
    String day =
        date.replaceFirst("[ T]0?0:00(:00)?$", "")
            .replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3");
    if (time.indexOf(':') > 0 && time.indexOf(':') < 3) {
      return reports.times().epochNs(day + " " + time);
    }
    long timeNs = reports.times().epochNs(time, unitS, mark);
    if (timeNs > PlainWriter.FIRST_DATE_NS) {
      return timeNs;
    }
    if (unit.isEmpty()) {
      throw new BadInputException(
          "beside a date, the time "
              + Text.quote(time)
              + " may be seconds or a time of day; give "
              + layout.hint("time=:s")
              + ", time=:hhmmss or date=none");
    }
    return reports.times().epochNs(day) + timeNs;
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
    double latDeg = Numbers.degrees("lat", position[0], "NS") * layout.factor(Field.LAT, 1);
    double lonDeg = Numbers.degrees("lon", position[1], "EW") * layout.factor(Field.LON, 1);
    rows++;
    if (Math.abs(lonDeg) > 90) {
      unswappableRows++;
    } else if (Math.abs(latDeg) > 90 && Math.abs(latDeg) <= 180) {
      swappedRows++;
      throw new BrokenRow(
          "lat " + position[0] + " is not between -90 and 90; are latitude and longitude swapped?");
    }
    return Reports.point(latDeg, lonDeg, altM);
  }

  private GeoPoint flat(List<String> cells) {
    return reports.flat(
        measure(layout.cell(cells, Field.X), Field.X),
        measure(layout.cell(cells, Field.Y), Field.Y),
        altitudeM(cells));
  }

  private double altitudeM(List<String> cells) {
    String text = either(cells, Field.ALT, otherAltitude);
    boolean landed =
        text.equalsIgnoreCase("ground")
            || (Numbers.isMissing(text)
                && layout.cell(cells, Field.GROUND).matches("(?i)true|-?1"));
    return landed ? Series.GROUND : measure(text, Field.ALT);
  }

  private double headingDeg(List<String> cells) {
    String text = layout.cell(cells, Field.HEADING);
    String number = Numbers.plain(text.replace("\u00b0", "").replace(',', '.'), Numbers.Mark.POINT);
    return number == null
        ? Double.NaN
        : Double.parseDouble(number) * layout.factor(Field.HEADING, 1);
  }

  /** A length or speed in its cell's unit or else its column's; NaN if it is missing. */
  private double measure(String text, Field field) {
    if (Numbers.isMissing(text)) {
      return Double.NaN;
    }
    if (Character.isLetter(text.charAt(0)) || Character.isLetter(text.charAt(text.length() - 1))) {
      Matcher parts = WITH_UNIT.matcher(text.length() > 64 ? "" : text);
      Double factor =
          parts.matches()
              ? field.units().get(parts.group(3) == null ? Field.squash(parts.group(2)) : "fl")
              : null;
      if (factor != null) {
        return Numbers.parse(
                field.key(), Objects.requireNonNullElse(parts.group(3), parts.group(1)), mark)
            * factor;
      }
    }
    double value = Numbers.parse(field.key(), text, mark) * layout.factor(field, Double.NaN);
    if (Double.isNaN(value)) {
      Column column = layout.column(field);
      String entry = field.key() + "=" + (column.index() + 1);
      throw new BadInputException(
          "column "
              + layout.name(column)
              + " has no unit, and may be "
              + switch (field) {
                case ALT ->
                    "in feet or metres; give " + layout.hint(entry + ":ft") + ", or :m or :fl";
                case SPEED ->
                    "in knots or m/s; give "
                        + layout.hint(entry + ":kt")
                        + ", or :m/s, :km/h or :mph";
                default ->
                    "in metres or degrees; give " + layout.hint("x=:m,y=:m") + ", or lon=x,lat=y";
              });
    }
    return value;
  }

  private void checkSwap() {
    boolean many = swappedRows == rows || (swappedRows >= 3 && swappedRows * 50 >= rows);
    if (swappedRows > 0 && many && unswappableRows * 20 < swappedRows) {
      throw source.fault(
          Text.format(
                  "latitude and longitude seem to be swapped: %,d of %,d latitudes are beyond 90"
                      + " degrees",
                  swappedRows, rows)
              + (layout.has(Field.LAT)
                  ? "; if so, give "
                      + layout.hint(
                          "lat="
                              + (layout.column(Field.LON).index() + 1)
                              + ",lon="
                              + (layout.column(Field.LAT).index() + 1))
                  : ""));
    }
  }
}
