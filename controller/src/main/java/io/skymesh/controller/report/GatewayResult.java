package io.skymesh.controller.report;

import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.control.GatewayTally;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway or a transfer has carried. Connections are counted at {@code from}.
 *
 * @param kind {@code tcp}, {@code udp} or {@code transfer}
 * @param closed connections that ended cleanly; those that are neither this nor {@code reset} were
 *     open at the end
 * @param out from {@code from} to {@code to}
 */
public record GatewayResult(
    String from,
    String to,
    String kind,
    String mode,
    @Nullable String target,
    @Nullable Double startS,
    long connections,
    long closed,
    long reset,
    @Nullable String lastFailure,
    Direction out,
    Direction back) {
  /**
   * Bytes taken from the applications at one end, and written to those at the other.
   *
   * @param gaps segments that were given up
   * @param firstS with {@code lastS}, when bytes were written; null if none were
   */
  public record Direction(
      long sent, long delivered, long gaps, @Nullable Double firstS, @Nullable Double lastS) {
    static Direction of(List<GatewayTally> senders, List<GatewayTally> receivers) {
      List<GatewayTally> busy = receivers.stream().filter(end -> end.written() > 0).toList();
      return new Direction(
          sum(senders, GatewayTally::taken),
          sum(receivers, GatewayTally::written),
          sum(receivers, GatewayTally::gaps),
          busy.isEmpty() ? null : Nanos.toSeconds(busy.getFirst().firstNs()),
          busy.isEmpty() ? null : Nanos.toSeconds(busy.getLast().lastNs()));
    }
  }

  /** An end has a tally for each daemon that its node has had, the oldest first. */
  static List<GatewayResult> of(
      List<Gateway> gateways, List<NodeTally.Detail> details, Scenario scenario) {
    Map<Integer, List<GatewayTally>> byGateway =
        details.stream()
            .flatMap(detail -> detail.gateways().stream())
            .collect(Collectors.groupingBy(GatewayTally::gateway));
    return gateways.stream()
        .map(gateway -> of(gateway, byGateway.getOrDefault(gateway.id(), List.of()), scenario))
        .toList();
  }

  private static GatewayResult of(Gateway gateway, List<GatewayTally> ends, Scenario scenario) {
    List<GatewayTally> near = ends.stream().filter(GatewayTally::atFrom).toList();
    List<GatewayTally> far = ends.stream().filter(end -> !end.atFrom()).toList();
    return new GatewayResult(
        scenario.nodes().get(gateway.from()).id(),
        scenario.nodes().get(gateway.to()).id(),
        gateway.ends() instanceof Gateway.Ends.Transfer
            ? "transfer"
            : gateway.carriesMessages() ? "udp" : "tcp",
        gateway.mode().label(),
        gateway.ends() instanceof Gateway.Ends.Spliced sockets ? sockets.target() : null,
        gateway.ends() instanceof Gateway.Ends.Transfer transfer
            ? Nanos.toSeconds(transfer.startNs())
            : null,
        sum(near, GatewayTally::opened),
        sum(near, GatewayTally::closed),
        sum(near, GatewayTally::failed),
        Stream.concat(near.reversed().stream(), far.reversed().stream())
            .flatMap(end -> Stream.ofNullable(end.lastFailure()))
            .findFirst()
            .orElse(null),
        Direction.of(near, far),
        Direction.of(far, near));
  }

  private static long sum(List<GatewayTally> ends, ToLongFunction<GatewayTally> count) {
    return ends.stream().mapToLong(count).sum();
  }
}
