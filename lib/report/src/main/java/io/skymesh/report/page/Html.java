package io.skymesh.report.page;

import io.skymesh.core.Text;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds the parts of the report's page. Every method escapes the text that it is given. */
final class Html {
  private Html() {}

  /**
   * A row of a table.
   *
   * @param attributes markup for the row's tag, with a space before each attribute
   */
  record Row(String attributes, List<String> cells) {
    Row(List<String> cells) {
      this("", cells);
    }
  }

  static String element(String tag, String text) {
    return "<" + tag + ">" + PageResources.escape(text) + "</" + tag + ">";
  }

  /**
   * A section with a table, or nothing if there are no rows.
   *
   * @param headings separated by commas
   */
  static String table(String id, String title, String headings, Stream<Row> rows) {
    String body =
        rows.map(row -> "<tr" + row.attributes() + ">" + cells("td", row.cells()) + "</tr>\n")
            .collect(Collectors.joining());
    return body.isEmpty()
        ? ""
        : Text.format(
            "<section id=\"%s\">%s<div class=\"rows\""
                + " tabindex=\"0\"><table><thead><tr>%s</tr></thead><tbody>%s</tbody></table></div></section>\n",
            id, element("h2", title), cells("th", List.of(headings.split(",", -1))), body);
  }

  private static String cells(String tag, List<String> cells) {
    return cells.stream().map(cell -> element(tag, cell)).collect(Collectors.joining());
  }
}
