package io.skymesh.report;

import io.skymesh.core.control.GatewayStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway or a transfer has carried. Connections are counted at the node {@code from}.
 *
 * @param kind {@code tcp}, {@code udp} or {@code transfer}
 * @param size the bytes that a transfer was to send; null for a gateway, and in older reports
 * @param finishedS when a transfer's last byte was delivered or, if it has gaps, when its receiver
 *     reached the end of the stream; null if neither happened
 * @param closed connections that ended cleanly; those that are neither this nor {@code reset} were
 *     open at the end
 * @param out the direction from the node {@code from} to the node {@code to}
 */
public record GatewayResult(
    String from,
    String to,
    String kind,
    String mode,
    @Nullable String target,
    @Nullable Double startS,
    @Nullable Long size,
    @Nullable Double finishedS,
    long connections,
    long closed,
    long reset,
    @Nullable String lastFailure,
    Direction out,
    Direction back) {
  public static final String TRANSFER = "transfer";

  /**
   * The bytes read from the applications at one end, and those written at the other end.
   *
   * @param gaps segments that were given up
   * @param firstS when the first bytes were written; null if none were
   * @param lastS when the last bytes were written; null if none were
   */
  public record Direction(
      long sent, long delivered, long gaps, @Nullable Double firstS, @Nullable Double lastS) {
    static Direction of(List<GatewayStats> senders, List<GatewayStats> receivers) {
      List<GatewayStats> busy = receivers.stream().filter(end -> end.written() > 0).toList();
      return new Direction(
          sum(senders, GatewayStats::taken),
          sum(receivers, GatewayStats::written),
          sum(receivers, GatewayStats::gaps),
          busy.isEmpty() ? null : Nanos.toSeconds(busy.getFirst().firstNs()),
          busy.isEmpty() ? null : Nanos.toSeconds(busy.getLast().lastNs()));
    }
  }

  /**
   * The share of a transfer's size that was delivered, or NaN if the size is unknown. An older
   * report shows the size only if the sender closed, as it had then sent everything.
   */
  public double deliveredShare() {
    return size == null && closed == 0 ? Double.NaN : (double) out.delivered() / offeredBytes();
  }

  /** When a transfer finished, or null. An older report shows that only for a whole transfer. */
  public @Nullable Double endS() {
    return size == null && deliveredShare() == 1 ? out.lastS() : finishedS;
  }

  /** A transfer's size, or the bytes that a gateway has taken from its clients. */
  public long offeredBytes() {
    return size == null ? out.sent() : size;
  }

  /** Each end has statistics from every daemon that its node has had, the oldest first. */
  public static List<GatewayResult> of(
      List<Gateway> gateways, List<NodeStats.Detail> details, Scenario scenario) {
    Map<Integer, List<GatewayStats>> byGateway =
        details.stream()
            .flatMap(detail -> detail.gateways().stream())
            .collect(Collectors.groupingBy(GatewayStats::gateway));
    return gateways.stream()
        .map(gateway -> of(gateway, byGateway.getOrDefault(gateway.id(), List.of()), scenario))
        .toList();
  }

  private static GatewayResult of(Gateway gateway, List<GatewayStats> ends, Scenario scenario) {
    List<GatewayStats> near = ends.stream().filter(GatewayStats::atFrom).toList();
    List<GatewayStats> far = ends.stream().filter(end -> !end.atFrom()).toList();
    Long size = gateway.ends() instanceof Gateway.Ends.Transfer transfer ? transfer.bytes() : null;
    Direction out = Direction.of(near, far);
    return new GatewayResult(
        scenario.nodes().get(gateway.from()).id(),
        scenario.nodes().get(gateway.to()).id(),
        gateway.ends() instanceof Gateway.Ends.Transfer
            ? TRANSFER
            : gateway.carriesMessages() ? "udp" : "tcp",
        gateway.mode().label(),
        gateway.ends() instanceof Gateway.Ends.Spliced sockets ? sockets.target() : null,
        gateway.ends() instanceof Gateway.Ends.Transfer transfer
            ? Nanos.toSeconds(transfer.startNs())
            : null,
        size,
        size == null ? null : finishedS(size, out, far),
        sum(near, GatewayStats::opened),
        sum(near, GatewayStats::closed),
        sum(near, GatewayStats::failed),
        Stream.concat(near.reversed().stream(), far.reversed().stream())
            .flatMap(end -> Stream.ofNullable(end.lastFailure()))
            .findFirst()
            .orElse(null),
        out,
        Direction.of(far, near));
  }

  /** The last delivery would be too early a time for a transfer whose tail was lost. */
  private static @Nullable Double finishedS(long size, Direction out, List<GatewayStats> far) {
    if (out.delivered() >= size) {
      return out.lastS();
    }
    long endedNs = far.stream().mapToLong(GatewayStats::endedNs).max().orElse(0);
    return endedNs == 0 ? null : Nanos.toSeconds(endedNs);
  }

  private static long sum(List<GatewayStats> ends, ToLongFunction<GatewayStats> count) {
    return ends.stream().mapToLong(count).sum();
  }
}
