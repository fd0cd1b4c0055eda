package io.skymesh.runtime.capture;

import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.capture.View;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Interruption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The capture files of {@code run --pcap}, which hold both views of the whole run. */
public final class RunCaptures implements AutoCloseable {
  private final List<PcapWriter> writers = new ArrayList<>();
  private final List<LiveCapture> live = new ArrayList<>();
  private final @Nullable Path folder;
  private final long rotateBytes;
  private final Runnable beforeWriting;

  private RunCaptures(@Nullable Path folder, long rotateBytes, Runnable beforeWriting) {
    this.beforeWriting = beforeWriting;
    this.folder = folder;
    this.rotateBytes = rotateBytes;
  }

  public static RunCaptures none() {
    return new RunCaptures(null, PcapWriter.NO_ROTATION, () -> {});
  }

  /**
   * Returns captures into a folder. The files are created only on attaching, so a run that cannot
   * start leaves none.
   *
   * @param beforeWriting clears the folder of an earlier run's files
   */
  public static RunCaptures in(Path folder, long rotateBytes, Runnable beforeWriting) {
    return new RunCaptures(folder, rotateBytes, beforeWriting);
  }

  private void open() {
    if (folder != null) {
      beforeWriting.run();
      for (View view : View.values()) {
        writers.add(new PcapWriter(view, folder.resolve(view.label() + ".pcap"), rotateBytes));
      }
    }
  }

  /** Taps a simulation, through its method that hands the records of a capture to a consumer. */
  public void attach(BiConsumer<CaptureSpec, Consumer<byte[]>> tap) {
    open();
    writers.forEach(writer -> tap.accept(new CaptureSpec(writer.view(), List.of()), writer::write));
  }

  /** Attaches to a real-time run. Call this before the nodes start, so that no frame is missed. */
  public void attach(ApiClient api) {
    open();
    writers.forEach(
        writer ->
            live.add(new LiveCapture(api, writer.view(), List.of()).copyTo(writer, _ -> true)));
  }

  /** Fails if a file can no longer be written. */
  public void check() {
    live.forEach(LiveCapture::check);
  }

  /** Waits until the files hold the whole capture of a run that has ended. */
  public void await(Interruption interruption) {
    live.forEach(capture -> capture.await(interruption));
  }

  /** Writes out what is buffered, so that a full disk shows before the report is replaced. */
  public List<PcapWriter.Count> finish() {
    writers.forEach(PcapWriter::close);
    return writers.stream().map(PcapWriter::count).toList();
  }

  /** Returns a line of description for each view. */
  public List<String> describe() {
    return writers.stream().map(PcapWriter::describe).toList();
  }

  @Override
  public void close() {
    writers.forEach(PcapWriter::close);
  }
}
