package io.skymesh.runtime.client;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.capture.Pcap;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads the chunks in which a controller streams a capture or the events of a run. */
public final class ChunkStream implements Closeable {
  private static final int MAX_CHUNK_BYTES = 4 * Pcap.SNAP_LENGTH;

  private final DataInputStream in;

  /** Some bytes, and how many records have been lost so far because the reader was slow. */
  public record Chunk(byte[] bytes, long lost) {}

  ChunkStream(InputStream stream) {
    in = new DataInputStream(stream);
  }

  /**
   * Waits for the next chunk, and returns null once the run has ended.
   *
   * @throws RunFailedException if the stream ends with the run's failure
   */
  public @Nullable Chunk next() throws IOException {
    long lost = in.readLong();
    int length = in.readInt();
    if (length == -1) {
      String failure = new String(in.readNBytes(MAX_CHUNK_BYTES), StandardCharsets.UTF_8);
      if (!failure.isEmpty()) {
        throw new RunFailedException(failure);
      }
      return null;
    }
    if (length < 0 || length > MAX_CHUNK_BYTES) {
      throw new IOException("this is not a Skymesh capture");
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return new Chunk(bytes, lost);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
