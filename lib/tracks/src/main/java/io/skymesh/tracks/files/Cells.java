package io.skymesh.tracks.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.skymesh.core.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;

/** Splits delimited text. */
final class Cells {
  /** Stands for any run of spaces and tabs. */
  static final char SPACE = ' ';

  /** The likeliest last, as decimal commas make it seem likely in every file. */
  static final String DELIMITERS = "\t;|,";

  private static final Pattern SPACES = Pattern.compile("\\h+");
  private static final Pattern DATE_AND_TIME =
      Pattern.compile("(\\d[-/.]\\d{1,4})\\h(\\d\\d?:\\d\\d)");

  private Cells() {}

  /** A line's cells, stripped, without the empty ones at its end. */
  static List<String> split(String line, char delimiter) {
    if (delimiter == SPACE) {
      String joined = DATE_AND_TIME.matcher(Numbers.strip(line)).replaceAll("$1T$2");
      return tidy(List.of(SPACES.split(joined, -1)));
    }
    if (line.indexOf('"') < 0) {
      return tidy(List.of(line.split(delimiter == '|' ? "\\|" : String.valueOf(delimiter), -1)));
    }
    try {
      return tidy(builder(delimiter).ofSingleCsvRecord(line).getFields());
    } catch (CsvParseException e) {
      return List.of(line);
    }
  }

  /** The delimiter that splits the most lines into at least so many cells. */
  static char delimiter(List<String> lines, int leastCells) {
    ToLongFunction<Character> votes =
        delimiter ->
            lines.stream().filter(line -> split(line, delimiter).size() >= leastCells).count();
    long most = DELIMITERS.chars().mapToLong(c -> votes.applyAsLong((char) c)).max().orElse(0);
    return (char)
        DELIMITERS
            .chars()
            .filter(c -> most > 0 && votes.applyAsLong((char) c) >= 0.6 * most)
            .findFirst()
            .orElse(SPACE);
  }

  /** Hands on each row after some lines that is not empty. A quoted cell may span lines. */
  static void eachRow(
      Source source, int skippedLines, char delimiter, Consumer<List<String>> reading)
      throws IOException {
    for (int skipped = 0, c = 0; skipped < skippedLines && c >= 0; skipped += c == '\n' ? 1 : 0) {
      c = source.read();
    }
    if (delimiter == SPACE) {
      source.eachLine(skippedLines, line -> reading.accept(split(line, SPACE)));
      return;
    }
    long line = skippedLines;
    try (CsvReader<CsvRecord> rows = builder(delimiter).ofCsvRecord(source)) {
      for (CsvRecord row : rows) {
        line = skippedLines + row.getStartingLineNumber();
        List<String> cells = tidy(row.getFields());
        for (String cell : cells) {
          if (cell.indexOf('\n') >= 0 && hasSwallowedRows(cell, delimiter)) {
            throw source.fault(line, "a quote is left open, and would swallow the rows after it");
          }
        }
        if (!cells.isEmpty()) {
          source.row(line, () -> reading.accept(cells));
        }
      }
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    } catch (CsvParseException e) {
      throw e.getCause() instanceof BadInputException cause
          ? cause
          : source.fault(
              line + 1,
              "a row is longer than the limit of "
                  + (Source.MAX_RECORD_LENGTH >> 20)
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
        .maxBufferSize(Source.MAX_RECORD_LENGTH);
  }

  private static List<String> tidy(List<String> raw) {
    List<String> cells = new ArrayList<>(raw.size());
    for (String cell : raw) {
      String text = Numbers.strip(cell);
      boolean quoted = text.length() > 1 && text.charAt(0) == '"' && text.endsWith("\"");
      cells.add(quoted ? Numbers.strip(text.substring(1, text.length() - 1)) : text);
    }
    while (!cells.isEmpty() && cells.getLast().isEmpty()) {
      cells.removeLast();
    }
    return cells;
  }
}
