package io.skymesh.runtime.feeds;

import io.skymesh.tracks.feed.FeedBatch;
import io.skymesh.tracks.feed.FeedReport;
import io.skymesh.tracks.feed.FeedSink;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers what the threads of one feed have decoded, until the relay takes it. */
final class FeedBuffer implements FeedSink {
  /**
   * If the controller falls this far behind, the oldest reports go, as newer ones have replaced
   * them.
   */
  private static final int MAX_WAITING = 100_000;

  private final int feed;
  private final Runnable onNews;
  private final Deque<FeedReport> reports = new ArrayDeque<>();
  private int connections;
  private long malformed;
  private @Nullable String outage;
  private @Nullable String problem;

  FeedBuffer(int feed, Runnable onNews) {
    this.feed = feed;
    this.onNews = onNews;
  }

  @Override
  public synchronized void onReport(FeedReport report) {
    reports.addLast(report);
    if (reports.size() > MAX_WAITING) {
      reports.removeFirst();
    }
    onNews.run();
  }

  @Override
  public synchronized void onMalformed(String cause) {
    malformed++;
    problem = cause;
  }

  synchronized void onConnected() {
    connections++;
    outage = null;
  }

  synchronized void onOutage(String cause) {
    outage = cause;
  }

  /** Takes up to a batch's worth of the reports. */
  synchronized FeedBatch take() {
    List<FeedReport> some =
        Stream.generate(reports::removeFirst)
            .limit(Math.min(reports.size(), FeedBatch.MAX_REPORTS))
            .toList();
    FeedBatch batch = new FeedBatch(feed, connections, outage, some, malformed, problem);
    malformed = 0;
    problem = null;
    return batch;
  }
}
