package io.skymesh.scenario;

import io.skymesh.core.Text;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The packets over which a figure is measured.
 *
 * @param from the id of their source, or null for any
 * @param to the id of their destination, or null for any
 * @param span when they were sent, or null for all the time after the warm-up
 */
public record Selection(@Nullable String from, @Nullable String to, @Nullable TimeSpan span) {
  public static final Selection ALL = new Selection(null, null, null);

  public boolean hasAllFlows() {
    return from == null && to == null;
  }

  public boolean includes(String source, String destination) {
    return (from == null || from.equals(source)) && (to == null || to.equals(destination));
  }

  /** Names a figure of these packets, as in "delivered (from a to b, 5 s to 10 s)". */
  public String qualify(String figure) {
    StringJoiner text = new StringJoiner(", ", figure + " (", ")").setEmptyValue(figure);
    if (!hasAllFlows()) {
      text.add(((from == null ? "" : "from " + from) + (to == null ? "" : " to " + to)).strip());
    }
    if (span != null) {
      // A span that was to last until the end is empty if the run was stopped before its start.
      String start = Text.seconds(span.startNs());
      text.add(span.lengthNs() > 0 ? start + " to " + Text.seconds(span.endNs()) : start + " on");
    }
    return text.toString();
  }
}
