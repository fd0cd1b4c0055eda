package io.skymesh.report;

import io.skymesh.core.Text;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a feed has sent, in the status of a run and in its report.
 *
 * @param state {@code waiting} for its first report, {@code receiving}, {@code stalled} or {@code
 *     disconnected}
 * @param silentS the time since its last new position, or since the start of the run
 * @param aircraft how many places are taken
 * @param arrivals how often an aircraft has taken a place
 * @param outage why the feed cannot be reached at present
 * @param lastProblem why the latest malformed piece of input was skipped
 * @param clockRate a sender's seconds for each of the run's, when that was last far from 1
 */
public record FeedResult(
    String name,
    String kind,
    String source,
    String state,
    double silentS,
    int places,
    int aircraft,
    long arrivals,
    Map<String, Long> reports,
    long stalls,
    long reconnects,
    @Nullable String outage,
    @Nullable String lastProblem,
    @Nullable Double clockRate) {
  public static final String RECEIVING = "receiving";

  /** What becomes of a report, under which it is counted in {@code reports}. */
  public enum Outcome {
    USED,
    /** It is no newer than an earlier one. */
    REPEATED,
    /** Its aircraft cannot have got there. */
    JUMP,
    MALFORMED,
    /** It is outside the feed's area, or too low. */
    FILTERED,
    NO_PLACE;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public long count(Outcome outcome) {
    return reports.getOrDefault(outcome.label(), 0L);
  }

  /** The counts in words, of which those that are 0 are left out. */
  public String describeCounts() {
    StringJoiner text =
        new StringJoiner(", ").add(Text.count(count(Outcome.USED), "report") + " used");
    BiConsumer<Long, String> add =
        (count, words) ->
            Optional.of(count)
                .filter(n -> n > 0)
                .ifPresent(n -> text.add(Text.format("%,d %s", n, words)));
    add.accept(count(Outcome.REPEATED), "repeated");
    add.accept(count(Outcome.JUMP), "skipped as jumps");
    add.accept(count(Outcome.MALFORMED), "malformed");
    add.accept(count(Outcome.FILTERED), "filtered out");
    add.accept(count(Outcome.NO_PLACE), "without a free place");
    add.accept(stalls, stalls == 1 ? "stall" : "stalls");
    add.accept(reconnects, reconnects == 1 ? "reconnect" : "reconnects");
    if (clockRate != null) {
      text.add("a sender's clock at " + clockRate + " times the run's rate");
    }
    return text.toString();
  }

  /** One line on the whole run. */
  public String describe() {
    return Text.printable(
        Text.format(
                "%s: aircraft took a place %s; %s",
                name, Text.count(arrivals, "time"), describeCounts())
            + (outage != null && count(Outcome.USED) == 0 ? "; " + outage : ""));
  }
}
