package io.skymesh.controller.live.feeds;

import io.skymesh.controller.live.inspection.CaptureRelay;
import io.skymesh.core.RunFailedException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Passes the rows of the live tracks to the one reader that saves them. Without one, they are lost.
 */
public final class TrackRelay {
  private static final int CHUNK_BYTES = 64 << 10;

  /** No row may be left out, so a reader that falls this far behind fails the run. */
  private static final int MAX_UNREAD_BYTES = 64 << 20;

  private CaptureRelay.@Nullable Reader reader;
  private long unreadBytes;
  private boolean anyRows;

  /** Sets the reader, before time starts, and returns a task that removes it. */
  public Runnable open(CaptureRelay.Reader opened) {
    if (reader != null || anyRows) {
      throw new RunFailedException("the live tracks of a run have one reader, from its start");
    }
    reader = opened;
    return () -> reader = null;
  }

  void write(CharSequence rows) {
    byte[] bytes = rows.toString().getBytes(StandardCharsets.UTF_8);
    anyRows |= bytes.length > 0;
    for (int at = 0; reader != null && at < bytes.length; at += CHUNK_BYTES) {
      int length = Math.min(CHUNK_BYTES, bytes.length - at);
      unreadBytes += length;
      reader.write(Arrays.copyOfRange(bytes, at, at + length), 0, () -> unreadBytes -= length);
    }
  }

  void requireKeepingUp() {
    if (unreadBytes > MAX_UNREAD_BYTES) {
      throw new RunFailedException("the live tracks cannot be written as fast as the feeds send");
    }
  }

  void end() {
    if (reader != null) {
      reader.end(null);
    }
  }
}
