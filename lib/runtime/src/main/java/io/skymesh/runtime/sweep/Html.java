package io.skymesh.runtime.sweep;

import static io.skymesh.report.page.PageResources.escape;

import io.skymesh.core.Text;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds the elements of the index page. A parameter named "text" is escaped; markup is not. */
final class Html {
  /** A browser takes too long over more rows, and the CSV files have them all. */
  static final int MAX_ROWS = 2_000;

  private Html() {}

  static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">";
  }

  static String cell(String text) {
    return element("td", text);
  }

  static String cell(String kind, String markup) {
    return "<td class=\"" + kind + "\">" + markup + "</td>";
  }

  static String heading(String text) {
    return "<th scope=\"col\">" + escape(text) + "</th>";
  }

  /** A column's name in words, above its key in commands and CSV files. */
  static String heading(String text, String keyText) {
    return "<th scope=\"col\">"
        + escape(text)
        + element("code", keyText).replace(".", ".<wbr>")
        + "</th>";
  }

  static String link(String relativePath, String text) {
    return "<a href=\"./" + escape(relativePath) + "\">" + escape(text) + "</a>";
  }

  /** Keeps the text's lines and tabs. */
  static String preformatted(String id, String text) {
    return text.lines()
        .map(
            line ->
                Stream.of(line.split("\t", -1))
                    .map(part -> escape(part))
                    .collect(Collectors.joining("\t")))
        .collect(Collectors.joining("\n", "<pre id=\"" + id + "\" tabindex=\"0\">\n", "</pre>\n"));
  }

  /** A table that scrolls in its own box. It says so if it shows only some of its rows. */
  static <T> String table(String id, String headings, List<T> rows, Function<T, String> cells) {
    return Text.format(
            "<div class=\"rows\" tabindex=\"0\"><table"
                + " id=\"%s\"><thead><tr>%s</tr></thead><tbody>\n",
            id, headings)
        + rows.stream()
            .limit(MAX_ROWS)
            .map(row -> "<tr>" + cells.apply(row) + "</tr>\n")
            .collect(Collectors.joining())
        + "</tbody></table></div>\n"
        + (rows.size() > MAX_ROWS
            ? element(
                "p", Text.format("These are the first %,d of %,d rows.", MAX_ROWS, rows.size()))
            : "");
  }
}
