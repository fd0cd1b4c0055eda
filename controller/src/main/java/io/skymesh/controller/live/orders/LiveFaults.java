package io.skymesh.controller.live.orders;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.events.FaultReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The faults that have been set through the API. Each starts slightly in the future, so that all
 * roles learn of it in time.
 */
public final class LiveFaults {
  static final long LEAD_NS = 300 * Nanos.MILLISECOND;
  private static final int MAX_ENTRIES = 1_000;
  private static final int MAX_NAMED = 50_000;

  /**
   * A fault's id seeds its random draws, so live faults get ids that no event of a scenario has.
   */
  private static final int FIRST_ID = 1 << 20;

  private final Scenario scenario;
  private final List<Report.LiveFault> entries = new ArrayList<>();
  private final List<Fault> faults = new ArrayList<>();

  public LiveFaults(Scenario scenario) {
    this.scenario = scenario;
  }

  /**
   * Adds a fault, which is written as a scenario's event. It starts shortly after the given
   * scenario time.
   */
  public Report.LiveFault add(String event, long timeNs) {
    long atNs = startNs(timeNs);
    FaultReader.Outcome outcome =
        FaultReader.live(scenario, event, FIRST_ID + entries.size() + 1, atNs);
    long named =
        Stream.concat(faults.stream(), outcome.faults().stream())
            .mapToLong(
                fault ->
                    fault.effect() instanceof Fault.Effect.Outage outage
                        ? outage.nodes().size()
                        : 1)
            .sum();
    if (entries.size() == MAX_ENTRIES || named > MAX_NAMED) {
      throw new BadInputException(
          Text.format(
              "over the limit of %,d live faults, or of %,d nodes named in them",
              MAX_ENTRIES, MAX_NAMED));
    }
    if (outcome.restarted() >= 0 && !Fault.restart(faults, outcome.restarted(), atNs)) {
      throw new BadInputException(
          Text.quote(scenario.nodes().get(outcome.restarted()).id())
              + " has not been stopped by a live fault");
    }
    faults.addAll(outcome.faults());
    entries.add(
        new Report.LiveFault(entries.size() + 1, Nanos.toSeconds(atNs), null, event.strip()));
    return list().getLast();
  }

  /** The faults of a finished run, from the entries in its report. */
  public static ControlMessage.LiveFaults replay(
      Scenario scenario, List<Report.LiveFault> entries) {
    LiveFaults replayed = new LiveFaults(scenario);
    entries.forEach(entry -> replayed.add(entry.event(), Nanos.ofSeconds(entry.atS()) - LEAD_NS));
    for (Report.LiveFault entry : entries) {
      Optional.ofNullable(entry.untilS())
          .ifPresent(untilS -> replayed.endAt(entry.id(), Nanos.ofSeconds(untilS)));
    }
    return replayed.forChannel();
  }

  private void endAt(int id, long atNs) {
    faults.replaceAll(fault -> fault.id() == FIRST_ID + id ? fault.until(atNs) : fault);
  }

  /** Ends a fault. Any nodes that the fault has stopped come back. */
  public Report.LiveFault end(int id, long timeNs) {
    if (id < 1 || id > entries.size()) {
      throw new BadInputException("there is no live fault " + id);
    }
    endAt(id, startNs(timeNs));
    return list().get(id - 1);
  }

  public List<Report.LiveFault> list() {
    Map<Integer, Long> endsNs = new HashMap<>();
    for (Fault fault : faults) {
      if (fault.endNs() > fault.startNs()) {
        endsNs.merge(fault.id() - FIRST_ID, fault.endNs(), Math::max);
      }
    }
    return entries.stream()
        .map(
            entry -> {
              long endNs = endsNs.getOrDefault(entry.id(), Nanos.ofSeconds(entry.atS()));
              return new Report.LiveFault(
                  entry.id(),
                  entry.atS(),
                  endNs == Nanos.NEVER ? null : Nanos.toSeconds(endNs),
                  entry.event());
            })
        .toList();
  }

  public ControlMessage.LiveFaults forChannel() {
    return new ControlMessage.LiveFaults(List.copyOf(faults));
  }

  /**
   * Returns the stop faults that last beyond the given time. Older ones are left out, because every
   * node keeps a copy of this list.
   */
  ControlMessage.LiveFaults forNodes(long sinceNs) {
    return new ControlMessage.LiveFaults(
        faults.stream()
            .filter(
                fault -> fault.effect() instanceof Fault.Effect.Stop && fault.endNs() >= sinceNs)
            .toList());
  }

  private long startNs(long timeNs) {
    long atNs = Math.max(timeNs + LEAD_NS, 0);
    if (atNs >= scenario.config().durationNs()) {
      throw new RunFailedException("the run is at its end");
    }
    return atNs;
  }
}
