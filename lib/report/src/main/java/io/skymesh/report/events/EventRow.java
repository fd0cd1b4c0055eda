package io.skymesh.report.events;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.GZIPInputStream;

/** One row of an event file, as {@link EventWriter} wrote it. */
public final class EventRow {
  private static final int MAX_LINE_LENGTH = 16 << 10;

  private final List<String> columns;
  private final List<String> cells;

  private EventRow(List<String> columns, List<String> cells) {
    this.columns = columns;
    this.cells = cells;
  }

  /**
   * Reads the rows of a file, without keeping them.
   *
   * @param wanted chooses by its text the lines that are worth splitting
   * @param reader returns false to stop the reading
   */
  public static void scan(
      Path folder, EventFile kind, Predicate<String> wanted, Predicate<EventRow> reader) {
    Path file = folder.resolve(kind.fileName());
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file), 64 << 10)) {
      scan(in, kind, wanted, reader);
    } catch (EOFException _) {
      throw new BadInputException(
          file + " is cut short, as it is while its run is going or after a crash");
    } catch (IOException | BadInputException e) {
      throw new BadInputException("cannot read " + file + ": " + RunFailedException.describe(e));
    }
  }

  static void scan(
      InputStream in, EventFile kind, Predicate<String> wanted, Predicate<EventRow> reader)
      throws IOException {
    List<String> columns = List.of();
    byte[] buffer = new byte[4 * MAX_LINE_LENGTH];
    int length = 0;
    for (int read; (read = in.read(buffer, length, buffer.length - length)) > 0; ) {
      int start = 0;
      for (int at = length; at < length + read; at++) {
        if (buffer[at] != '\n') {
          continue;
        }
        int end = at > start && buffer[at - 1] == '\r' ? at - 1 : at;
        String line = new String(buffer, start, end - start, StandardCharsets.UTF_8);
        start = at + 1;
        if (columns.isEmpty()) {
          columns = header(line, kind);
        } else if (wanted.test(line) && !reader.test(of(columns, line))) {
          return;
        }
      }
      length += read - start;
      if (length > MAX_LINE_LENGTH) {
        throw new BadInputException("a line is too long for an event file");
      }
      System.arraycopy(buffer, start, buffer, 0, length);
    }
    if (length > 0 || columns.isEmpty()) {
      throw new EOFException();
    }
  }

  private static List<String> header(String line, EventFile kind) {
    if (!(line + ",").startsWith(kind.header() + ",")) {
      throw new BadInputException("it does not start with the columns " + kind.header());
    }
    return split(line);
  }

  private static EventRow of(List<String> columns, String line) {
    List<String> cells = split(line);
    if (cells.size() != columns.size()) {
      throw new BadInputException("expected " + columns.size() + " cells in " + Text.quote(line));
    }
    return new EventRow(columns, cells);
  }

  /** Splits at the commas outside quotes. The cells keep their quotes. */
  private static List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int at = 0; at < line.length(); at++) {
      quoted ^= line.charAt(at) == '"';
      if (line.charAt(at) == ',' && !quoted) {
        cells.add(line.substring(start, at));
        start = at + 1;
      }
    }
    cells.add(line.substring(start));
    return cells;
  }

  /** A cell as it is in the file, which for a user's text is its {@link Text#csvCell}. */
  public String cell(String column) {
    return cells.get(columns.indexOf(column));
  }

  public long number(String column) {
    return decimal(column).longValue();
  }

  /** A time that the file has in seconds. */
  public long ns(String column) {
    return decimal(column).movePointRight(9).longValue();
  }

  /** A number that may be missing, in which case the result is NaN. */
  public double real(String column) {
    return cell(column).isEmpty() ? Double.NaN : decimal(column).doubleValue();
  }

  private BigDecimal decimal(String column) {
    String cell = cell(column);
    if (!Quantity.NUMBER.matcher(cell).matches()) {
      throw new BadInputException(
          "expected a number as " + column + ", but found " + Text.quote(cell));
    }
    return new BigDecimal(cell);
  }
}
