package io.skymesh.cli.capture;

import io.skymesh.cli.run.ApiClient;
import io.skymesh.cli.run.Interruption;
import io.skymesh.cli.sim.Simulation;
import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.capture.View;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The files of {@code run --pcap}: both views, of the whole run. */
public final class RunCaptures implements AutoCloseable {
  private final List<PcapWriter> writers = new ArrayList<>();
  private final List<LiveCapture> live = new ArrayList<>();
  private final Supplier<List<PcapWriter>> opener;

  private RunCaptures(Supplier<List<PcapWriter>> opener) {
    this.opener = opener;
  }

  public static RunCaptures none() {
    return new RunCaptures(List::of);
  }

  /** The files are made when the run attaches them, so one that cannot start leaves none. */
  public static RunCaptures in(Path folder, long rotateBytes) {
    return new RunCaptures(
        () ->
            Stream.of(View.values())
                .map(
                    view ->
                        new PcapWriter(view, folder.resolve(view.label() + ".pcap"), rotateBytes))
                .toList());
  }

  public void attach(Simulation simulation) {
    writers.addAll(opener.get());
    writers.forEach(
        writer -> simulation.capture(new CaptureSpec(writer.view(), List.of()), writer::write));
  }

  /** To be called before the nodes start, so that no frame is missed. */
  public void attach(ApiClient api) {
    writers.addAll(opener.get());
    writers.forEach(
        writer ->
            live.add(new LiveCapture(api, writer.view(), List.of()).copyTo(writer, _ -> true)));
  }

  /** Fails if a file can no longer be written. */
  public void check() {
    live.forEach(LiveCapture::check);
  }

  /** Waits until the files have all of a run that has ended. */
  public void await(Interruption interruption) {
    live.forEach(capture -> capture.await(interruption));
  }

  public List<PcapWriter.Count> counts() {
    return writers.stream().map(PcapWriter::count).toList();
  }

  /** A line for each view. */
  public List<String> describe() {
    return writers.stream().map(PcapWriter::describe).toList();
  }

  @Override
  public void close() {
    writers.forEach(PcapWriter::close);
  }
}
