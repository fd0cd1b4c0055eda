package io.skymesh.tracks.formats.delimited;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.core.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;

/** Splits delimited text. */
public final class DelimitedText {
  /** Stands for any run of spaces and tabs. */
  public static final char SPACE = ' ';

  /**
   * The delimiters in order of preference. The comma is last, because decimal commas look like
   * delimiters.
   */
  public static final String DELIMITERS = "\t;|,";

  private static final Pattern SPACES = Pattern.compile("\\h+");
  private static final Pattern DATE_AND_TIME =
      Pattern.compile("(\\d[-/.]\\d{1,4})\\h(\\d\\d?:\\d\\d)");

  private DelimitedText() {}

  /** Keeps only letters and digits, in lower case, so that "Alt (ft)" and "alt_ft" are one name. */
  public static String normaliseName(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", "");
  }

  /** A line's cells, stripped, without the empty ones at its end. */
  public static List<String> split(String line, char delimiter) {
    if (delimiter == SPACE) {
      String joined = DATE_AND_TIME.matcher(NumberParser.strip(line)).replaceAll("$1T$2");
      return stripCells(List.of(SPACES.split(joined, -1)));
    }
    if (line.indexOf('"') < 0) {
      return stripCells(
          List.of(line.split(delimiter == '|' ? "\\|" : String.valueOf(delimiter), -1)));
    }
    try {
      return stripCells(builder(delimiter).ofSingleCsvRecord(line).getFields());
    } catch (CsvParseException e) {
      return List.of(line);
    }
  }

  /**
   * The first delimiter that splits at least 60% as many lines into {@code minCells} cells as the
   * best one does.
   */
  public static char guessDelimiter(List<String> lines, int minCells) {
    ToLongFunction<Character> votes =
        delimiter ->
            lines.stream().filter(line -> split(line, delimiter).size() >= minCells).count();
    long maxVotes = DELIMITERS.chars().mapToLong(c -> votes.applyAsLong((char) c)).max().orElse(0);
    return (char)
        DELIMITERS
            .chars()
            .filter(c -> maxVotes > 0 && votes.applyAsLong((char) c) >= 0.6 * maxVotes)
            .findFirst()
            .orElse(SPACE);
  }

  /**
   * Skips some lines, and passes each further row that is not empty to a reader. A quoted cell may
   * span lines.
   */
  public static void forEachRow(
      TrackFile file, int skippedLines, char delimiter, Consumer<List<String>> reader)
      throws IOException {
    for (int skipped = 0, c = 0; skipped < skippedLines && c >= 0; skipped += c == '\n' ? 1 : 0) {
      c = file.text().read();
    }
    if (delimiter == SPACE) {
      file.forEachLine(skippedLines, line -> reader.accept(split(line, SPACE)));
      return;
    }
    long line = skippedLines;
    try (CsvReader<CsvRecord> rows = builder(delimiter).ofCsvRecord(file.text())) {
      for (CsvRecord row : rows) {
        line = skippedLines + row.getStartingLineNumber();
        List<String> cells = stripCells(row.getFields());
        for (String cell : cells) {
          if (cell.indexOf('\n') >= 0 && hasSwallowedRows(cell, delimiter)) {
            throw file.fault(line, "a quote is left open, and would swallow the rows after it");
          }
        }
        if (!cells.isEmpty()) {
          file.readRow(line, () -> reader.accept(cells));
        }
      }
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    } catch (CsvParseException e) {
      throw e.getCause() instanceof BadInputException cause
          ? cause
          : file.fault(
              line + 1,
              "a row is longer than the limit of "
                  + (TrackFile.MAX_RECORD_LENGTH >> 20)
                  + " MB or 16,384 cells; is a quote left open?");
    }
  }

  private static boolean hasSwallowedRows(String cell, char delimiter) {
    return cell.lines()
        .skip(1)
        .anyMatch(
            line ->
                line.matches(".*\\d.*") && line.chars().filter(c -> c == delimiter).count() >= 3);
  }

  private static CsvReader.CsvReaderBuilder builder(char delimiter) {
    return CsvReader.builder()
        .fieldSeparator(delimiter)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .allowExtraCharsAfterClosingQuote(true)
        .maxBufferSize(TrackFile.MAX_RECORD_LENGTH);
  }

  private static List<String> stripCells(List<String> raw) {
    List<String> cells = new ArrayList<>(raw.size());
    for (String cell : raw) {
      String text = NumberParser.strip(cell);
      boolean quoted = text.length() > 1 && text.charAt(0) == '"' && text.endsWith("\"");
      cells.add(quoted ? NumberParser.strip(text.substring(1, text.length() - 1)) : text);
    }
    while (!cells.isEmpty() && cells.getLast().isEmpty()) {
      cells.removeLast();
    }
    return cells;
  }
}
