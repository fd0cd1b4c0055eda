package io.skymesh.channel.capture;

import io.skymesh.core.control.ControlMessage;
import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;

/**
 * Gathers a live capture's records into chunks for the controller. At most {@link #WINDOW_BYTES}
 * may be unread. Further records are counted and dropped, so that a slow reader never holds up
 * frames.
 */
public final class CaptureFeed implements Consumer<byte[]> {
  static final int WINDOW_BYTES = 32 << 20;

  private static final int CHUNK_BYTES = 128 << 10;

  private final int capture;
  private final Consumer<ControlMessage.CaptureChunk> outlet;
  private final ByteArrayOutputStream chunk = new ByteArrayOutputStream();
  private long unreadBytes;
  private long lost;
  private long lostAtLastChunk;

  public CaptureFeed(int capture, Consumer<ControlMessage.CaptureChunk> outlet) {
    this.capture = capture;
    this.outlet = outlet;
  }

  @Override
  public void accept(byte[] record) {
    if (unreadBytes + record.length > WINDOW_BYTES) {
      lost++;
      return;
    }
    unreadBytes += record.length;
    chunk.writeBytes(record);
    if (chunk.size() >= CHUNK_BYTES) {
      flush();
    }
  }

  /** The reader has taken so many more bytes. */
  public void onRead(int bytes) {
    unreadBytes -= bytes;
  }

  /** Sends the gathered records and the count of lost ones, unless neither has changed. */
  public void flush() {
    if (chunk.size() > 0 || lost != lostAtLastChunk) {
      outlet.accept(new ControlMessage.CaptureChunk(capture, chunk.toByteArray(), lost));
      chunk.reset();
      lostAtLastChunk = lost;
    }
  }
}
