package io.skymesh.net;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.skymesh.core.DropReason;
import io.skymesh.core.control.SocketTally;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Meters that read a role's latest tally. The role publishes a new one each second, so a scrape
 * never touches the state that the role's own thread owns.
 *
 * @param <T> the tally
 */
public final class SnapshotMeters<T> {
  private final MeterRegistry registry;
  private final String prefix;
  private final Tags tags;
  private volatile T latest;

  public SnapshotMeters(MeterRegistry registry, String prefix, Tags tags, T first) {
    this.registry = registry;
    this.prefix = prefix;
    this.tags = tags;
    this.latest = first;
  }

  public void publish(T tally) {
    latest = tally;
  }

  /** Adds a counter, with further labels as names and values in turn. */
  public SnapshotMeters<T> counter(
      String name, String help, ToDoubleFunction<T> value, String... labels) {
    FunctionCounter.builder(prefix + name, this, meters -> value.applyAsDouble(meters.latest))
        .description(help)
        .tags(tags.and(labels))
        .register(registry);
    return this;
  }

  public SnapshotMeters<T> gauge(
      String name, String help, ToDoubleFunction<T> value, String... labels) {
    Gauge.builder(prefix + name, this, meters -> value.applyAsDouble(meters.latest))
        .description(help)
        .tags(tags.and(labels))
        .register(registry);
    return this;
  }

  /** Adds a counter of dropped packets for each of the reasons. */
  public SnapshotMeters<T> drops(
      Function<T, Map<DropReason, Long>> dropped, DropReason... reasons) {
    for (DropReason reason : reasons) {
      counter(
          "packets.dropped",
          "Packets dropped, by reason",
          tally -> dropped.apply(tally).getOrDefault(reason, 0L),
          "reason",
          reason.label());
    }
    return this;
  }

  /** Adds the counters of a role's UDP sockets. */
  public SnapshotMeters<T> socket(Function<T, SocketTally> socket) {
    return counter(
            "messages.sent", "Messages handed to the host", t -> socket.apply(t).messagesSent())
        .counter("messages.received", "Messages accepted", t -> socket.apply(t).messagesReceived())
        .counter(
            "datagrams.refused",
            "Datagrams that were garbage or not from this run",
            t -> socket.apply(t).refused());
  }
}
