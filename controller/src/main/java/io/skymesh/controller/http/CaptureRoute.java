package io.skymesh.controller.http;

import io.skymesh.controller.live.feeds.TrackRelay;
import io.skymesh.controller.live.inspection.CaptureRelay;
import io.skymesh.controller.live.inspection.EventCollector;
import io.skymesh.core.BadInputException;
import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.capture.View;
import io.skymesh.net.http.HttpServer;
import io.skymesh.scenario.Scenario;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The internal routes behind {@code skymesh capture}, {@code run --events} and the saving of live
 * tracks. The body is a sequence of chunks. Each chunk has the number of records lost so far (8
 * bytes), a length (4 bytes) and whole pcap records or events, or text. A length of -1 marks the
 * end of the run. If the run failed, the cause follows as text.
 */
public final class CaptureRoute implements HttpServer.StreamRoute {
  private static final int HEADER_BYTES = 12;

  private final Scenario scenario;
  private final CaptureRelay captures;
  private final EventCollector events;
  private final List<CompletableFuture<Void>> readers = new CopyOnWriteArrayList<>();

  public CaptureRoute(Scenario scenario, CaptureRelay captures, EventCollector events) {
    this.events = events;
    this.scenario = scenario;
    this.captures = captures;
  }

  /** Completes when every current reader has received its whole capture or has disconnected. */
  public CompletableFuture<Void> drained() {
    return CompletableFuture.allOf(readers.toArray(CompletableFuture<?>[]::new));
  }

  @Override
  public void open(Map<String, List<String>> query, HttpServer.Stream stream) {
    List<Integer> ends =
        query.getOrDefault("end", List.of()).stream().map(scenario::address).toList();
    if (ends.size() > 2 || Set.copyOf(ends).size() < ends.size()) {
      throw new BadInputException("name one node, or the two different ends of a link");
    }
    View view = View.named(query.getOrDefault("view", List.of("air")).getFirst());
    serve(stream, reader -> captures.open(new CaptureSpec(view, ends), reader));
  }

  public HttpServer.StreamRoute ofEvents() {
    return (_, stream) -> serve(stream, events::open);
  }

  public HttpServer.StreamRoute ofTracks(TrackRelay tracks) {
    return (_, stream) -> serve(stream, tracks::open);
  }

  /** Starts a stream. The source takes a reader, and returns a task that removes it. */
  private void serve(HttpServer.Stream stream, Function<CaptureRelay.Reader, Runnable> source) {
    Runnable stop =
        source.apply(
            new CaptureRelay.Reader() {
              @Override
              public void write(byte[] records, long lost, Runnable written) {
                stream.write(
                    ByteBuffer.allocate(HEADER_BYTES + records.length)
                        .putLong(lost)
                        .putInt(records.length)
                        .put(records)
                        .array(),
                    written);
              }

              @Override
              public void end(@Nullable String failure) {
                byte[] cause =
                    Objects.requireNonNullElse(failure, "").getBytes(StandardCharsets.UTF_8);
                stream.write(
                    ByteBuffer.allocate(HEADER_BYTES + cause.length)
                        .putLong(0)
                        .putInt(-1)
                        .put(cause)
                        .array(),
                    stream::close);
              }
            });
    CompletableFuture<Void> gone = new CompletableFuture<>();
    readers.add(gone);
    stream.onClose(
        () -> {
          stop.run();
          gone.complete(null);
          readers.removeIf(CompletableFuture::isDone);
        });
  }
}
