package io.skymesh.runtime.capture;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.EventDecoder;
import io.skymesh.core.events.EventEncoder;
import io.skymesh.core.events.EventListener;
import io.skymesh.report.Report;
import io.skymesh.report.events.EventWriter;
import io.skymesh.runtime.client.ChunkStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The files of {@code run --events}. A thread of their own writes them while the run goes on. */
final class RunEvents {
  private static final int BATCH_BYTES = 64 << 10;
  private static final int MAX_WAITING_BATCHES = 256;
  private static final byte[] END = {};

  private final EventWriter writer;
  private final CompletableFuture<Void> written = new CompletableFuture<>();
  private final BlockingQueue<byte[]> batches = new ArrayBlockingQueue<>(MAX_WAITING_BATCHES);
  private @Nullable EventEncoder encoder;
  private boolean finished;

  @FunctionalInterface
  private interface BatchSource {
    /** Waits for the next batch, and returns null after the last. */
    byte @Nullable [] next() throws IOException, InterruptedException;
  }

  RunEvents(Path folder, RunConfig config) {
    writer = new EventWriter(folder, config);
  }

  /** Returns the listener for a simulation, which it holds up whenever the files fall behind. */
  EventListener attach() {
    encoder = new EventEncoder(BATCH_BYTES, this::enqueue);
    start(
        () -> {
          byte[] batch = batches.take();
          return batch.length == 0 ? null : batch;
        });
    return encoder;
  }

  void attach(ChunkStream stream) {
    start(() -> Optional.ofNullable(stream.next()).map(ChunkStream.Chunk::bytes).orElse(null));
  }

  private void start(BatchSource source) {
    Thread.ofPlatform()
        .daemon()
        .name("events")
        .start(
            () -> {
              try {
                for (byte[] batch; (batch = source.next()) != null; ) {
                  EventDecoder.decode(batch, writer);
                }
                written.complete(null);
              } catch (IOException | InterruptedException e) {
                written.completeExceptionally(
                    new RunFailedException(
                        "the run was stopped before all of its events had been read"));
              } catch (RuntimeException | OutOfMemoryError e) {
                written.completeExceptionally(e);
              }
            });
  }

  private void enqueue(byte[] batch) {
    try {
      while (!batches.offer(batch, 100, TimeUnit.MILLISECONDS)) {
        check();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailedException("interrupted");
    }
  }

  /** Throws the error that stopped the writing, if there was one. */
  void check() {
    if (written.isCompletedExceptionally()
        && written.exceptionNow() instanceof RunFailedException cause) {
      throw cause;
    }
    written.getNow(null);
  }

  /** Whether the thread has written all events, or has failed. */
  boolean isDone() {
    return written.isDone();
  }

  /**
   * Completes the files. The events of a real-time run must have ended, or their stream must be
   * about to break.
   *
   * @param report null if the run has none. Unless the report is complete, a failure only warns, so
   *     that it does not hide why the run ended
   */
  void finish(@Nullable Report report) {
    if (finished) {
      return;
    }
    finished = true;
    try {
      if (encoder != null) {
        enqueue(encoder.take());
        enqueue(END);
      }
      written.exceptionally(_ -> null).completeOnTimeout(null, 1, TimeUnit.MINUTES).join();
      if (written.isDone()) {
        writer.finish(report);
      }
      check();
    } catch (RunFailedException e) {
      if (report != null && !report.incomplete()) {
        throw e;
      }
      System.err.println("skymesh: warning: the event files are incomplete: " + e.getMessage());
    }
  }
}
