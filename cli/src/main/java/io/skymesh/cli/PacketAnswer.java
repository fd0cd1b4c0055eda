package io.skymesh.cli;

import io.skymesh.core.Text;
import io.skymesh.report.events.EventFile;
import io.skymesh.runtime.why.PacketStory;
import java.util.Objects;

/** The text that {@code why --packet} prints. */
final class PacketAnswer {
  /** A flood can have thousands of transmissions. The JSON has them all. */
  private static final int MAX_ROWS = 300;

  private PacketAnswer() {}

  static String text(PacketStory story) {
    StringBuilder text =
        new StringBuilder(
            Text.format(
                "Packet %d of flow %d, from %s to %s, had %,d bytes and was sent at %.6f s, %s%n",
                story.packet(),
                story.flow(),
                story.from(),
                story.to(),
                story.bytes(),
                story.sentS(),
                story.hadPath() ? "while a path existed" : "while no path existed"));
    story.transmissions().stream().limit(MAX_ROWS).forEach(each -> text.append(row(each)));
    if (story.transmissions().size() > MAX_ROWS) {
      text.append(
          Text.format(
              "  and %,d more, which --json lists%n", story.transmissions().size() - MAX_ROWS));
    }
    String hops = Text.count(story.hops(), "hop");
    if (story.endS() == null) {
      text.append(
          Text.format("It was in_flight at %s when the run ended, after %s%n", story.node(), hops));
    } else if (story.outcome().equals(EventFile.DELIVERED)) {
      text.append(
          Text.format(
              "It was delivered to %s at %.6f s, after %s%n", story.node(), story.endS(), hops));
    } else {
      text.append(
          Text.format(
              "It was dropped as %s at %s at %.6f s, after %s%n",
              story.outcome(), story.node(), story.endS(), hops));
    }
    story.explanation().forEach(sentence -> text.append(Text.format("  %s%n", sentence)));
    return text.toString();
  }

  private static String row(PacketStory.Transmission frame) {
    Double distanceM = frame.distanceM();
    return Text.format(
        "  hop %d at %.6f s: %s > %s on %s%s%s, %s%n",
        frame.hop(),
        frame.sentS(),
        frame.from(),
        Objects.requireNonNullElse(frame.to(), "nobody"),
        Text.printable(frame.radio()),
        distanceM == null ? "" : Text.format(", %.3f km", distanceM / 1e3),
        frame.retry() ? ", sent again" : "",
        frame.outcome().equals(EventFile.DELIVERED)
            ? Text.format("arrived after %.3f ms", 1e3 * (frame.dueS() - frame.sentS()))
            : frame.outcome());
  }
}
