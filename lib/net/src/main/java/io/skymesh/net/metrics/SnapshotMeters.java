package io.skymesh.net.metrics;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.SocketStats;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Meters that read a role's latest tally. The role publishes a new one each second, so a scrape
 * never touches the state that the role's own thread owns.
 *
 * @param <T> the tally
 */
public final class SnapshotMeters<T> {
  private final Consumer<Meter> page;
  private final String prefix;
  private final List<String> common;
  private volatile T latest;

  /** Makes meters for a page, with the labels that all have as names and values in turn. */
  public SnapshotMeters(Consumer<Meter> page, String prefix, T first, String... labels) {
    this.page = page;
    this.prefix = prefix;
    this.common = List.of(labels);
    this.latest = first;
  }

  public void publish(T stats) {
    latest = stats;
  }

  /** Adds a counter, with further labels as names and values in turn. */
  public SnapshotMeters<T> counter(
      String name, String help, ToDoubleFunction<T> value, String... labels) {
    return add(name, help, true, value, labels);
  }

  public SnapshotMeters<T> gauge(
      String name, String help, ToDoubleFunction<T> value, String... labels) {
    return add(name, help, false, value, labels);
  }

  /** Adds a counter of dropped packets for each of the reasons. */
  public SnapshotMeters<T> drops(
      Function<T, Map<DropReason, Long>> dropped, DropReason... reasons) {
    for (DropReason reason : reasons) {
      counter(
          "packets.dropped",
          "Packets dropped, by reason",
          stats -> dropped.apply(stats).getOrDefault(reason, 0L),
          "reason",
          reason.label());
    }
    return this;
  }

  /** Adds the counters of a role's UDP sockets. */
  public SnapshotMeters<T> socket(Function<T, SocketStats> socket) {
    return counter(
            "messages.sent", "Messages handed to the host", t -> socket.apply(t).messagesSent())
        .counter("messages.received", "Messages accepted", t -> socket.apply(t).messagesReceived())
        .counter(
            "datagrams.refused",
            "Datagrams that were garbage or not from this run",
            t -> socket.apply(t).refused());
  }

  private SnapshotMeters<T> add(
      String name, String help, boolean isCounter, ToDoubleFunction<T> value, String... labels) {
    List<String> all = new ArrayList<>(common);
    all.addAll(List.of(labels));
    page.accept(new Meter(prefix + name, help, isCounter, all, () -> value.applyAsDouble(latest)));
    return this;
  }
}
