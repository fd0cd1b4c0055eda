package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.capture.View;
import io.skymesh.runtime.capture.LiveCapture;
import io.skymesh.runtime.capture.PacketFilter;
import io.skymesh.runtime.capture.PcapWriter;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.results.OutputLock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh capture}. */
@Command(
    name = "capture",
    description = "Writes a live run's traffic as pcap, until the run ends or Ctrl-C.")
final class CaptureCommand implements Runnable {
  @Option(
      names = {"-w", "--write"},
      required = true,
      paramLabel = "FILE",
      description = "Where to write; - is stdout.")
  private Path file = PcapWriter.STDOUT;

  @Option(
      names = "--view",
      paramLabel = "VIEW",
      description = "air (default): every frame and its fate. ip: the packets inside.")
  private String viewName = "air";

  @Option(
      names = "--node",
      paramLabel = "ID",
      description = "Only what this node sends and receives.")
  private @Nullable String node;

  @Option(
      names = "--link",
      arity = "2",
      paramLabel = "ID",
      description = "Only what goes between these two nodes in one hop.")
  private List<String> link = new ArrayList<>();

  @Option(
      names = "--filter",
      paramLabel = "BPF",
      description = "Only IP packets that match, in tcpdump's language. Needs libpcap.")
  private @Nullable String filter;

  @Option(
      names = "--rotate",
      paramLabel = "SIZE",
      description = "Starts a new file at this size, such as 100MB.")
  private @Nullable String rotate;

  @Mixin private LiveRunOptions live = new LiveRunOptions();

  @Override
  public void run() {
    View view = View.named(viewName);
    if (node != null && !link.isEmpty()) {
      throw new BadInputException("give --node or --link, but not both");
    }
    if (rotate != null && file.equals(PcapWriter.STDOUT)) {
      throw new BadInputException("--rotate needs a file, and -w names stdout");
    }
    long rotateBytes = PcapWriter.rotation(rotate);
    Predicate<byte[]> wanted = filter == null ? _ -> true : PacketFilter.compile(filter);
    // The capture attaches before the file is opened, so that a mistyped id does not overwrite an
    // earlier file.
    LiveCapture capture = new LiveCapture(live.client(), view, node == null ? link : List.of(node));
    OutputLock lock = file.equals(PcapWriter.STDOUT) ? null : OutputLock.onFile(file);
    // Opening a named pipe waits for its reader, and Ctrl-C must work meanwhile.
    PcapWriter writer = new PcapWriter(view, file, rotateBytes);
    try (Interruption interruption = new Interruption();
        lock;
        writer) {
      System.err.println(
          view == View.AIR
              ? "Capturing; Wireshark reads this view with wireshark/skymesh.lua"
              : "Capturing");
      try {
        capture.copyTo(writer, wanted).await(interruption);
      } finally {
        System.err.println(writer.describe());
      }
    }
    if (writer.count().lost() > 0) {
      throw new RunFailedException("the capture is incomplete");
    }
  }
}
