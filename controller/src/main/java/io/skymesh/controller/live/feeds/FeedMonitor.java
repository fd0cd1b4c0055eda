package io.skymesh.controller.live.feeds;

import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FeedResult;
import io.skymesh.scenario.Feed;
import io.skymesh.tracks.feed.FeedBatch;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts what one feed sends, and says how the feed is doing. */
final class FeedMonitor {
  /** A feed has stalled once it has brought no new position for this long. */
  private static final long STALL_NS = 5 * Nanos.SECOND;

  int aircraft;
  long arrivals;

  private final Feed feed;
  private final long[] reports = new long[FeedResult.Outcome.values().length];
  private boolean heard;
  private long heardNs;
  private long stalls;
  private int connections;
  private @Nullable String outage;
  private @Nullable String lastProblem;
  private @Nullable Double clockRate;

  FeedMonitor(Feed feed) {
    this.feed = feed;
    outage =
        feed.source().mode() == Feed.Mode.API
            ? null
            : "nothing reads " + feed.source().address() + " for this run";
  }

  void count(FeedResult.Outcome outcome, long timeNs) {
    reports[outcome.ordinal()]++;
    if (outcome != FeedResult.Outcome.REPEATED) {
      stalls += isStalled(timeNs) ? 1 : 0;
      heard = true;
      heardNs = Math.max(timeNs, 0);
    }
  }

  /** Takes the rate of a sender's clock, which is NaN unless it is wrong. */
  void onClockRate(double rate) {
    if (!Double.isNaN(rate)) {
      clockRate = Math.round(rate * 100) / 100.0;
    }
  }

  /** Takes all that a batch says apart from its reports. */
  void onBatch(FeedBatch batch) {
    connections = Math.max(connections, batch.connections());
    outage = batch.outage();
    reports[FeedResult.Outcome.MALFORMED.ordinal()] += batch.malformed();
    lastProblem = batch.problem() == null ? lastProblem : batch.problem();
  }

  FeedResult result(long timeNs) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (FeedResult.Outcome outcome : FeedResult.Outcome.values()) {
      counts.put(outcome.label(), reports[outcome.ordinal()]);
    }
    String state = !heard ? "waiting" : isStalled(timeNs) ? "stalled" : FeedResult.RECEIVING;
    return new FeedResult(
        feed.name(),
        feed.kind().label(),
        feed.source().address(),
        outage == null ? state : "disconnected",
        Math.round(Nanos.toSeconds(Math.max(timeNs - heardNs, 0)) * 1e3) / 1e3,
        feed.count(),
        aircraft,
        arrivals,
        counts,
        stalls + (isStalled(timeNs) ? 1 : 0),
        Math.max(connections - 1, 0),
        outage,
        lastProblem,
        clockRate);
  }

  /**
   * What a user should be told now. The start of each text stays the same while its cause lasts.
   */
  Stream<String> problems(long timeNs) {
    Stream.Builder<String> problems = Stream.builder();
    if (timeNs - heardNs > STALL_NS) {
      problems.add(
          outage != null
              ? "is disconnected: " + outage
              : Text.format(
                  "has brought no new position, for %d s now", (timeNs - heardNs) / Nanos.SECOND));
    }
    if (lastProblem != null) {
      problems.add("has sent what cannot be used: " + lastProblem);
    }
    if (clockRate != null) {
      problems.add(
          "has had a sender whose clock does not keep the run's time: it ran at "
              + clockRate
              + " times that rate");
    }
    if (reports[FeedResult.Outcome.NO_PLACE.ordinal()] > 0) {
      problems.add("has had more aircraft than places: 'count' is " + feed.count());
    }
    return problems
        .build()
        .map(problem -> Text.printable("the feed " + feed.name() + " " + problem));
  }

  private boolean isStalled(long timeNs) {
    return heard && timeNs - heardNs > STALL_NS;
  }
}
