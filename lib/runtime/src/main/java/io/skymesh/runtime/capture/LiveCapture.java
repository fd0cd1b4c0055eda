package io.skymesh.runtime.capture;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.capture.Pcap;
import io.skymesh.core.capture.View;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Interruption;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** Copies a live run's capture to a writer, on a thread of its own. */
public final class LiveCapture {
  private static final int MAX_CHUNK_BYTES = 4 * Pcap.SNAP_LENGTH;

  private final InputStream stream;
  private final CompletableFuture<Void> done = new CompletableFuture<>();

  /**
   * Attaches to a run. Every frame from now on is either in the capture or counted as lost.
   *
   * @param ends the id of one node, the ids of a link's two ends, or empty for all nodes
   */
  public LiveCapture(ApiClient api, View view, List<String> ends) {
    stream = api.capture(view, ends);
  }

  /** Starts copying the records whose IP packet passes a filter. */
  public LiveCapture copyTo(PcapWriter writer, Predicate<byte[]> filter) {
    Thread.ofPlatform()
        .daemon()
        .name("capture")
        .start(
            () -> {
              try (DataInputStream in = new DataInputStream(stream)) {
                copy(in, writer, filter);
                done.complete(null);
              } catch (EOFException e) {
                done.completeExceptionally(
                    new RunFailedException(
                        "the run was stopped, or ended before all of the capture had been read"));
              } catch (IOException e) {
                done.completeExceptionally(new RunFailedException("the capture broke off", e));
              } catch (RuntimeException e) {
                done.completeExceptionally(e);
              }
            });
    return this;
  }

  /** Throws the error that stopped the copying, if there was one. */
  public void check() {
    done.getNow(null);
  }

  /** Waits for the end of the run and of its capture. */
  public void await(Interruption interruption) {
    while (!done.isDone()) {
      interruption.sleep(Duration.ofMillis(100));
    }
    check();
  }

  private static void copy(DataInputStream in, PcapWriter writer, Predicate<byte[]> filter)
      throws IOException {
    while (!writer.readerGone()) {
      long lost = in.readLong();
      int length = in.readInt();
      if (length == -1) {
        String failure = new String(in.readNBytes(MAX_CHUNK_BYTES), StandardCharsets.UTF_8);
        if (!failure.isEmpty()) {
          throw new RunFailedException(failure);
        }
        return;
      }
      if (length < 0 || length > MAX_CHUNK_BYTES) {
        throw new IOException("this is not a Skymesh capture");
      }
      byte[] records = new byte[length];
      in.readFully(records);
      writer.setLost(lost);
      Pcap.split(records).stream()
          .filter(record -> filter.test(Pcap.ipPacket(writer.view(), record)))
          .forEach(writer::write);
      writer.flush();
    }
  }
}
