package io.skymesh.runtime.feeds;

import io.skymesh.core.Json;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.scenario.Feed;
import io.skymesh.tracks.feed.FeedBatch;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * Reads feeds in this process, and streams their reports to the controller's API. So a feed on the
 * user's loopback also reaches a controller that runs in a container or on a cluster.
 */
public final class FeedRelay implements AutoCloseable {
  /** Reports are gathered for this long, so that a busy feed wakes the controller less often. */
  private static final Duration GATHER = Duration.ofMillis(10);

  /** The state of a feed is sent this often, even if it has no reports. */
  private static final long HEARTBEAT_MS = 500;

  private final FeedThreads threads = new FeedThreads();
  private final Semaphore news = new Semaphore(0);
  private final List<FeedBuffer> buffers = new ArrayList<>();

  /** Starts to read those of some feeds that are wanted and have a reader. */
  public FeedRelay(List<Feed> feeds, Predicate<Feed.Source> wanted, ApiClient api) {
    try {
      for (int index = 0; index < feeds.size(); index++) {
        Feed feed = feeds.get(index);
        if (feed.isLive() && feed.source().mode() != Feed.Mode.API && wanted.test(feed.source())) {
          buffers.add(new FeedBuffer(index, news::release));
          if (feed.kind() == Feed.Kind.READSB) {
            threads.start(new ReadsbPoller(feed.source(), buffers.getLast(), threads));
          } else {
            SocketFeeds.start(feed, buffers.getLast(), threads);
          }
        }
      }
    } catch (RuntimeException e) {
      threads.close();
      throw e;
    }
    if (!buffers.isEmpty()) {
      threads.start(() -> relay(api));
    }
  }

  @Override
  public void close() {
    threads.close();
  }

  private void relay(ApiClient api) {
    while (threads.isOpen()) {
      try (OutputStream out = api.feedStream()) {
        while (threads.isOpen()) {
          send(out);
          if (news.tryAcquire(HEARTBEAT_MS, TimeUnit.MILLISECONDS)) {
            threads.sleep(GATHER);
          }
        }
      } catch (IOException _) {
        // A tunnel may come back. If the controller has gone, the run fails for that reason.
        threads.sleep(Duration.ofMillis(HEARTBEAT_MS));
      } catch (InterruptedException _) {
        return;
      }
    }
  }

  private void send(OutputStream out) throws IOException {
    news.drainPermits();
    for (FeedBuffer buffer : buffers) {
      FeedBatch batch = buffer.take();
      out.write(Json.compact(batch));
      out.write('\n');
      if (batch.reports().size() == FeedBatch.MAX_REPORTS) {
        news.release();
      }
    }
    out.flush();
  }
}
