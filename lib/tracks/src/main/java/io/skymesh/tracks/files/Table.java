package io.skymesh.tracks.files;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The shape of a delimited file, as its first lines show it.
 *
 * @param skippedLines the header's and those above it
 * @param header without cells if there is none
 * @param sample the first rows of data
 */
record Table(
    char delimiter,
    int skippedLines,
    Header header,
    boolean headerFits,
    List<List<String>> sample) {
  private static final int MIN_NAMES = 3;
  private static final int MAX_TITLE_LINES = 60;

  static Table of(Source source, ColumnMap map) {
    List<String> lines = source.firstLines();
    Table named = named(lines, map, Cells.DELIMITERS);
    named = named == null ? named(lines, map, String.valueOf(Cells.SPACE)) : named;
    if (named != null) {
      return named;
    }
    int widest =
        map.choices().values().stream()
            .filter(ColumnMap.Choice::isNumber)
            .mapToInt(choice -> Integer.parseInt(choice.column()))
            .max()
            .orElse(MIN_NAMES);
    char delimiter = Cells.delimiter(lines, widest);
    // Above the data are lines that are too short, or have hardly a digit: a title, unknown names.
    int start = 0;
    List<String> last = List.of();
    for (; start < lines.size(); start++) {
      List<String> cells = Cells.split(lines.get(start), delimiter);
      if (cells.size() >= widest
          && cells.stream().filter(cell -> cell.matches("[-+\u2212]?\\d.*")).count() > 1) {
        break;
      }
      last = cells.size() >= widest ? cells : last;
    }
    start = start == lines.size() ? 0 : start;
    return new Table(delimiter, start, new Header(last), false, rows(lines, start, delimiter));
  }

  private static @Nullable Table named(List<String> lines, ColumnMap map, String delimiters) {
    Table best = null;
    int bestScore = MIN_NAMES - 1;
    for (int i = 0; i < Math.min(lines.size(), MAX_TITLE_LINES); i++) {
      for (int d = 0; d < delimiters.length(); d++) {
        char delimiter = delimiters.charAt(d);
        Header header =
            new Header(Cells.split(lines.get(i).replaceFirst("^\\h*(#+|//|%) *", ""), delimiter));
        int score = header.cells().size() < MIN_NAMES ? 0 : header.score(map);
        if (score > bestScore) {
          bestScore = score;
          // Tracktable's samples name the columns in a comment, with spaces, and not all of them.
          char own =
              delimiter == Cells.SPACE
                  ? Cells.delimiter(lines.subList(i + 1, lines.size()), header.cells().size())
                  : delimiter;
          best = new Table(own, i + 1, header, own == delimiter, rows(lines, i + 1, own));
        }
      }
    }
    return best;
  }

  private static List<List<String>> rows(List<String> lines, int start, char delimiter) {
    return lines.stream()
        .skip(start)
        .map(line -> Cells.split(line, delimiter))
        .filter(row -> row.size() > 1)
        .toList();
  }

  /** The most cells that a row may have. More mean that a delimiter has slipped into a cell. */
  int width() {
    return headerFits ? header.cells().size() : Math.max(header.cells().size(), usualWidth());
  }

  /** The greatest width that is not rare. */
  int usualWidth() {
    int[] widths = sample.stream().mapToInt(List::size).sorted().toArray();
    return widths.length == 0 ? 0 : widths[widths.length * 3 / 4];
  }

  /** The cells of a column in the first rows. */
  Stream<String> cells(int index) {
    return sample.stream().filter(row -> index < row.size()).map(row -> row.get(index));
  }
}
