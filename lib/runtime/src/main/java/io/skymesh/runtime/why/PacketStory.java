package io.skymesh.runtime.why;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.events.EventFile;
import io.skymesh.report.events.EventRow;
import io.skymesh.runtime.console.Progress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one packet of a finished run went, and what ended it.
 *
 * @param endS null if the packet was in flight at the end
 * @param node where the packet ended
 * @param hops how many hops it had completed
 * @param transmissions each transmission of the packet, once for each receiver
 * @param explanation sentences with the numbers behind the outcome
 */
public record PacketStory(
    long packet,
    long flow,
    String from,
    String to,
    long bytes,
    double sentS,
    boolean hadPath,
    @Nullable Double endS,
    String outcome,
    String node,
    long hops,
    List<Transmission> transmissions,
    List<String> explanation) {

  /**
   * One row of {@code hops.csv.gz}.
   *
   * @param to null for a broadcast that had nobody in reach
   * @param distanceM null if either end was absent
   */
  public record Transmission(
      long hop,
      String from,
      @Nullable String to,
      String radio,
      double sentS,
      double dueS,
      String outcome,
      boolean retry,
      long frameBytes,
      @Nullable Double distanceM) {}

  /** Reads a packet's story from the event files of its run. */
  public static PacketStory of(FinishedRun run, long packet, Progress progress) {
    if (!run.hasEvents()) {
      throw new BadInputException(
          run.folder()
              + " has no "
              + EventFile.PACKETS.fileName()
              + "; repeat the run with --events");
    }
    String prefix = packet + ",";
    List<EventRow> found = new ArrayList<>();
    EventRow.scan(
        run.folder(), EventFile.PACKETS, line -> line.startsWith(prefix), row -> !found.add(row));
    if (found.isEmpty()) {
      throw new BadInputException(
          "the run has no packet "
              + packet
              + "; the column 'packet' of "
              + EventFile.PACKETS.fileName()
              + " has their numbers");
    }
    List<Transmission> transmissions = new ArrayList<>();
    EventRow.scan(
        run.folder(),
        EventFile.HOPS,
        line -> line.startsWith(prefix),
        row -> transmissions.add(transmission(run, row)));
    transmissions.sort(
        Comparator.comparingDouble(Transmission::sentS).thenComparingLong(Transmission::hop));
    EventRow row = found.getFirst();
    PacketStory facts =
        new PacketStory(
            packet,
            row.number("flow"),
            run.text(row, "from"),
            run.text(row, "to"),
            row.number("bytes"),
            Nanos.toSeconds(row.ns("sent_s")),
            row.number("had_path") == 1,
            Report.orNull(row.real("end_s")),
            Text.printable(row.cell("outcome")),
            run.text(row, "node"),
            row.number("hops"),
            transmissions,
            new ArrayList<>());
    facts.explanation.addAll(new OutcomeExplainer(run, facts, progress).explain());
    return facts;
  }

  static Transmission transmission(FinishedRun run, EventRow row) {
    return new Transmission(
        row.number("hop"),
        run.text(row, "from"),
        row.cell("to").isEmpty() ? null : run.text(row, "to"),
        run.text(row, "radio"),
        Nanos.toSeconds(row.ns("sent_s")),
        Nanos.toSeconds(row.ns("due_s")),
        Text.printable(row.cell("outcome")),
        row.number("retry") == 1,
        row.number("frame_bytes"),
        Report.orNull(row.real("distance_m")));
  }
}
