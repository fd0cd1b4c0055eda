package io.skymesh.runtime.why;

import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.LinkEvent;
import io.skymesh.report.events.EventFile;
import io.skymesh.report.events.EventRow;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The links at one instant, as a run's {@code links.csv.gz} has them. */
final class RecordedLinks {
  /** For each radio and sender, the nodes that can hear it. */
  private final Map<String, Map<String, Set<String>>> receivers = new HashMap<>();

  /** For each node, the latest loss of one of its links on a radio that carries data. */
  private final Map<String, Loss> lastLosses = new HashMap<>();

  private final List<String> dataRadios;

  record Loss(String peer, long timeNs, String reason) {}

  RecordedLinks(FinishedRun run, long timeNs) {
    RunConfig config = run.scenario().config();
    dataRadios =
        IntStream.range(0, config.radios().size())
            .filter(config::carriesData)
            .mapToObj(radio -> config.radios().get(radio).name())
            .toList();
    EventRow.scan(
        run.folder(),
        EventFile.LINKS,
        _ -> true,
        row -> {
          if (row.ns("time_s") <= timeNs) {
            apply(run, row);
          }
          return row.ns("time_s") <= timeNs;
        });
  }

  private void apply(FinishedRun run, EventRow row) {
    String radio = run.text(row, "radio");
    String a = run.text(row, "a");
    String b = run.text(row, "b");
    String reason = row.cell("reason");
    boolean up = row.cell("state").equals("up");
    set(radio, a, b, up && !reason.equals(LinkEvent.Reason.ONLY_B_TO_A.label()));
    set(radio, b, a, up && !reason.equals(LinkEvent.Reason.ONLY_A_TO_B.label()));
    if (!up && dataRadios.contains(radio)) {
      lastLosses.put(a, new Loss(b, row.ns("time_s"), reason));
      lastLosses.put(b, new Loss(a, row.ns("time_s"), reason));
    }
  }

  private void set(String radio, String from, String to, boolean carries) {
    if (carries) {
      receivers(radio, from).add(to);
    } else {
      receivers(radio, from).remove(to);
    }
  }

  private Set<String> receivers(String radio, String from) {
    return receivers
        .computeIfAbsent(radio, _ -> new HashMap<>())
        .computeIfAbsent(from, _ -> new TreeSet<>());
  }

  boolean carries(String radio, String from, String to) {
    return receivers(radio, from).contains(to);
  }

  /** The nodes to which one node can send data. */
  List<String> neighbours(String node) {
    return dataRadios.stream()
        .flatMap(radio -> receivers(radio, node).stream())
        .distinct()
        .toList();
  }

  @Nullable Loss lastLoss(String node) {
    return lastLosses.get(node);
  }

  /** The ids along a path with the fewest hops, or none if there is no path. */
  List<String> shortestPath(String from, String to) {
    Map<String, String> previous = new HashMap<>(Map.of(from, from));
    Deque<String> frontier = new ArrayDeque<>(List.of(from));
    while (!frontier.isEmpty() && !previous.containsKey(to)) {
      String node = frontier.removeFirst();
      neighbours(node).stream()
          .filter(next -> previous.putIfAbsent(next, node) == null)
          .forEach(frontier::add);
    }
    List<String> path = new ArrayList<>();
    for (String node = previous.containsKey(to) ? to : null;
        node != null;
        node = node.equals(from) ? null : previous.get(node)) {
      path.add(node);
    }
    return path.reversed();
  }
}
