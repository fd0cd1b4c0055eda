package io.skymesh.runtime.capture;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.capture.Pcap;
import io.skymesh.core.capture.View;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.client.ChunkStream;
import io.skymesh.runtime.console.Interruption;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** Copies a live run's capture to a writer, on a thread of its own. */
public final class LiveCapture {

  private final ChunkStream stream;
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
              try (stream) {
                copy(writer, filter);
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

  private void copy(PcapWriter writer, Predicate<byte[]> filter) throws IOException {
    for (ChunkStream.Chunk chunk; !writer.readerGone() && (chunk = stream.next()) != null; ) {
      writer.setLost(chunk.lost());
      Pcap.split(chunk.bytes()).stream()
          .filter(record -> filter.test(Pcap.ipPacket(writer.view(), record)))
          .forEach(writer::write);
      writer.flush();
    }
  }
}
