package io.skymesh.runtime.feeds;

import io.skymesh.core.RunFailedException;
import io.skymesh.scenario.Feed;
import io.skymesh.tracks.feed.ReadsbDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;

/**
 * Fetches readsb's {@code aircraft.json} from a URL or a file, twice as often as readsb writes it.
 */
final class ReadsbPoller implements Runnable {
  private static final Duration INTERVAL = Duration.ofMillis(500);
  private static final int TIMEOUT_MS = 5_000;

  private final Feed.Source source;
  private final FeedBuffer buffer;
  private final FeedThreads threads;

  ReadsbPoller(Feed.Source source, FeedBuffer buffer, FeedThreads threads) {
    this.source = source;
    this.buffer = buffer;
    this.threads = threads;
  }

  @Override
  public void run() {
    boolean connected = false;
    byte[] before = {};
    while (threads.isOpen()) {
      try {
        byte[] json = fetch();
        if (!connected) {
          buffer.onConnected();
        }
        connected = true;
        if (!Arrays.equals(json, before)) {
          ReadsbDecoder.decode(json, buffer);
        }
        before = json;
      } catch (IOException e) {
        connected = false;
        buffer.onOutage(
            source.address()
                + ": "
                + (e instanceof UnknownHostException
                    ? "unknown host"
                    : RunFailedException.describe(e)));
      }
      threads.sleep(INTERVAL);
    }
  }

  private byte[] fetch() throws IOException {
    try (InputStream in =
        source.mode() == Feed.Mode.FILE
            ? Files.newInputStream(Path.of(source.address()))
            : request()) {
      byte[] json = in.readNBytes(ReadsbDecoder.MAX_BYTES + 1);
      if (json.length > ReadsbDecoder.MAX_BYTES) {
        throw new IOException("over the limit of " + (ReadsbDecoder.MAX_BYTES >> 20) + " MB");
      }
      return json;
    }
  }

  /** No redirect is followed, so only the address that the user has named is asked. */
  private InputStream request() throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(source.address()).toURL().openConnection(Proxy.NO_PROXY);
    http.setInstanceFollowRedirects(false);
    http.setConnectTimeout(TIMEOUT_MS);
    http.setReadTimeout(TIMEOUT_MS);
    int status = http.getResponseCode();
    if (status != HttpURLConnection.HTTP_OK) {
      http.disconnect();
      throw new IOException("the answer has HTTP status " + status);
    }
    return http.getInputStream();
  }
}
