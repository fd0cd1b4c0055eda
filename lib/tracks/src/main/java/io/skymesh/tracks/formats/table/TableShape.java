package io.skymesh.tracks.formats.table;

import io.skymesh.api.tracks.TrackFile;
import io.skymesh.tracks.formats.delimited.DelimitedText;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The shape of a delimited file, as its first lines show it.
 *
 * @param skippedLines the number of lines up to and including the header
 * @param header has no cells if the table has no header
 * @param headerFits whether the header has the same delimiter as the rows, and so names every
 *     column
 * @param sample the first rows of data
 */
record TableShape(
    char delimiter,
    int skippedLines,
    Header header,
    boolean headerFits,
    List<List<String>> sample) {
  private static final int MIN_NAMES = 3;
  private static final int MAX_TITLE_LINES = 60;

  static TableShape of(TrackFile file, ColumnMap map) {
    List<String> lines = file.firstLines();
    TableShape withHeader = withHeader(lines, map, DelimitedText.DELIMITERS);
    withHeader =
        withHeader == null
            ? withHeader(lines, map, String.valueOf(DelimitedText.SPACE))
            : withHeader;
    if (withHeader != null) {
      return withHeader;
    }
    int minCells =
        map.choices().values().stream()
            .filter(ColumnMap.Choice::isNumber)
            .mapToInt(choice -> Integer.parseInt(choice.column()))
            .max()
            .orElse(MIN_NAMES);
    char delimiter = DelimitedText.guessDelimiter(lines, minCells);
    // The lines above the data, such as a title or unknown headers, have too few cells or numbers.
    int start = 0;
    List<String> last = List.of();
    for (; start < lines.size(); start++) {
      List<String> cells = DelimitedText.split(lines.get(start), delimiter);
      if (cells.size() >= minCells
          && cells.stream().filter(cell -> cell.matches("[-+\u2212]?\\d.*")).count() > 1) {
        break;
      }
      last = cells.size() >= minCells ? cells : last;
    }
    start = start == lines.size() ? 0 : start;
    return new TableShape(delimiter, start, new Header(last), false, rows(lines, start, delimiter));
  }

  private static @Nullable TableShape withHeader(
      List<String> lines, ColumnMap map, String delimiters) {
    TableShape best = null;
    int bestScore = MIN_NAMES - 1;
    for (int i = 0; i < Math.min(lines.size(), MAX_TITLE_LINES); i++) {
      for (int d = 0; d < delimiters.length(); d++) {
        char delimiter = delimiters.charAt(d);
        Header header =
            new Header(
                DelimitedText.split(lines.get(i).replaceFirst("^\\h*(#+|//|%) *", ""), delimiter));
        int score = header.cells().size() < MIN_NAMES ? 0 : header.score(map);
        if (score > bestScore) {
          bestScore = score;
          // Tracktable's samples name the columns in a comment, with spaces, and not all of them.
          char rowDelimiter =
              delimiter == DelimitedText.SPACE
                  ? DelimitedText.guessDelimiter(
                      lines.subList(i + 1, lines.size()), header.cells().size())
                  : delimiter;
          best =
              new TableShape(
                  rowDelimiter,
                  i + 1,
                  header,
                  rowDelimiter == delimiter,
                  rows(lines, i + 1, rowDelimiter));
        }
      }
    }
    return best;
  }

  private static List<List<String>> rows(List<String> lines, int start, char delimiter) {
    return lines.stream()
        .skip(start)
        .map(line -> DelimitedText.split(line, delimiter))
        .filter(row -> row.size() > 1)
        .toList();
  }

  /** The maximum number of cells in a row. A longer row has a delimiter inside one of its cells. */
  int width() {
    return headerFits ? header.cells().size() : Math.max(header.cells().size(), usualWidth());
  }

  /** The number of cells that three quarters of the first rows do not exceed. */
  int usualWidth() {
    int[] widths = sample.stream().mapToInt(List::size).sorted().toArray();
    return widths.length == 0 ? 0 : widths[widths.length * 3 / 4];
  }

  /** The cells of a column in the first rows. */
  Stream<String> cells(int index) {
    return sample.stream().filter(row -> index < row.size()).map(row -> row.get(index));
  }
}
