package io.skymesh.runtime.feeds;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.client.ChunkStream;
import io.skymesh.tracks.feed.LiveTracks;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Saves the tracks that the controller makes of a run's feeds, on a thread of its own. */
public final class TrackFileWriter {
  private static final long FLUSH_INTERVAL_NS = 3 * Nanos.SECOND;

  private final Path file;
  private final CompletableFuture<Void> written = new CompletableFuture<>();

  /** Starts to write. Call this before time starts. */
  public TrackFileWriter(Path file, ChunkStream rows) {
    this.file = file;
    Thread.ofPlatform().daemon().name("tracks").start(() -> write(rows));
  }

  /** Fails if the file can no longer be written. */
  public void check() {
    if (written.isCompletedExceptionally()) {
      throw new RunFailedException(
          "cannot save the live tracks in " + file, written.exceptionNow());
    }
  }

  /** Waits for the last rows of a run that has ended. */
  public void await() {
    written.exceptionally(_ -> null).completeOnTimeout(null, 20, TimeUnit.SECONDS).join();
  }

  private void write(ChunkStream rows) {
    try {
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file), 1 << 16, true)) {
        out.write((LiveTracks.HEADER + "\n").getBytes(StandardCharsets.UTF_8));
        long flushedNs = System.nanoTime();
        for (ChunkStream.Chunk chunk = next(rows); chunk != null; chunk = next(rows)) {
          out.write(chunk.bytes());
          if (System.nanoTime() - flushedNs > FLUSH_INTERVAL_NS) {
            out.flush();
            flushedNs = System.nanoTime();
          }
        }
      }
      written.complete(null);
    } catch (IOException e) {
      written.completeExceptionally(e);
    }
  }

  /** A controller that has gone fails the run by itself, and what it had sent is kept. */
  private static ChunkStream.@Nullable Chunk next(ChunkStream rows) {
    try {
      return rows.next();
    } catch (IOException _) {
      return null;
    }
  }
}
