package io.skymesh.report.plot;

import io.skymesh.core.Text;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The small print below a plot, which says what its marks rest on. It claims only what is drawn.
 */
final class Caption {
  private static final int MAX_LISTED = 8;

  private final Plot plot;
  private final Set<String> remarks = new LinkedHashSet<>();
  private final List<String> missing = new ArrayList<>();

  Caption(Plot plot) {
    this.plot = plot;
  }

  /** Adds a sentence, unless the caption has it already. */
  void remark(String sentence) {
    remarks.add(sentence);
  }

  /** Names a place at which nothing is drawn. */
  void missing(String place) {
    missing.add(place);
  }

  /** Draws below {@code top}, and returns where the caption ends. */
  double draw(Svg svg, double top) {
    List<String> lines = TextLayout.wrap(text(), Svg.SMALL_FONT, Svg.TEXT_WIDTH);
    svg.add("<g fill=\"#555\">");
    double bottom = svg.lines("caption", Svg.MARGIN, top, "start", Svg.SMALL_FONT, lines);
    svg.add("</g>");
    return bottom;
  }

  private String text() {
    if (plot.known().findAny().isEmpty()) {
      return "No valid run has a value.";
    }
    List<String> sentences = new ArrayList<>(List.of(basis()));
    if (plot.known().anyMatch(Estimate::degraded)) {
      sentences.add(Estimate.DEGRADED_SIGN + " Includes degraded runs.");
    }
    if (!missing.isEmpty()) {
      sentences.add("No value (n=0) for " + Text.list(missing, MAX_LISTED) + ".");
    }
    sentences.addAll(remarks);
    return String.join(" ", sentences);
  }

  private String basis() {
    if (plot.seeds() == 1) {
      return "One seed, so there are no confidence intervals.";
    }
    IntSummaryStatistics counts = plot.known().mapToInt(Estimate::count).summaryStatistics();
    String intervals = counts.getMax() > 1 ? ", with 95% confidence intervals." : ".";
    if (counts.getMin() == plot.seeds()) {
      return Text.format("Means over %,d seeds%s", plot.seeds(), intervals);
    }
    return (counts.getMax() == plot.seeds()
            ? Text.format(
                "Filled: means over all %,d seeds. Hollow: over only n of them", plot.seeds())
            : Text.format("Hollow: means over only n of the %,d seeds", plot.seeds()))
        + (counts.getMax() > 1 ? ". Whiskers: 95% confidence intervals" : "")
        + (counts.getMin() == 1 && counts.getMax() > 1 ? ", which n=1 lacks." : ".");
  }
}
