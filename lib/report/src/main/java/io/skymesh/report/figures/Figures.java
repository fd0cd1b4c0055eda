package io.skymesh.report.figures;

import static io.skymesh.core.metrics.Counter.Better.HIGHER;
import static io.skymesh.core.metrics.Counter.Better.LOWER;

import io.skymesh.core.DropReason;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.Report;
import io.skymesh.scenario.ExpectableFigure.Extent;
import io.skymesh.scenario.Expectation;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one list of figures. Each {@link Counter} that is declared as a figure is in the list, and so
 * is each {@link DropReason}. To add a figure that is computed from a {@link Measurement}, add it
 * to {@code DERIVED}. It then appears on the report page, in sweeps and in {@code expect}.
 */
public final class Figures {
  private static final double MAX_RATE_BPS = 1e15;

  /** The counters that are also counted for each flow. */
  private static final Set<Counter> OF_PACKETS =
      Set.of(
          Counter.PACKETS_SENT,
          Counter.PACKETS_REACHABLE,
          Counter.PACKETS_DELIVERED,
          Counter.PACKETS_IN_FLIGHT);

  private static final List<Figure> DERIVED =
      List.of(
          Figure.of(
                  "deliveryRatio",
                  "delivered, of those sent",
                  HIGHER,
                  run ->
                      ratio(
                          run.counters().get(Counter.PACKETS_DELIVERED),
                          run.counters().get(Counter.PACKETS_SENT)))
              .labelled("Delivery ratio (share of packets sent)")
              .between(0, 1)
              .printed(),
          Figure.of(
                  "pathRatio",
                  "had a path when sent, of those sent",
                  HIGHER,
                  run -> run.traffic().pathRatio())
              .labelled("Packets with a path (share of packets sent)")
              .between(0, 1)
              .printed(),
          Figure.of(
                  "reachableRatio",
                  "delivered, of those that had a path when sent",
                  HIGHER,
                  run -> run.traffic().reachableRatio())
              .labelled("Delivery ratio (share of packets with a path)")
              .between(0, 1)
              .printed(),
          Figure.of("meanHops", "mean hops", LOWER, run -> run.traffic().meanHops())
              .labelled("Mean path length (hops)")
              .printed(),
          Figure.of("meanDelayMs", "mean delay, ms", LOWER, run -> run.traffic().meanDelayMs())
              .labelled("Mean delay (ms)")
              .printed(),
          ofDelay(50),
          ofDelay(95),
          ofDelay(99),
          Figure.of(
                  "jitterMs",
                  "mean change of delay between a flow's arrivals, ms",
                  LOWER,
                  run -> run.traffic().jitterMs())
              .labelled("Jitter (ms)"),
          Figure.of(
                  "reorderedRatio",
                  "arrived out of order, of those delivered",
                  LOWER,
                  run -> run.traffic().reorderedRatio())
              .labelled("Reordering (share of packets delivered)")
              .between(0, 1),
          Figure.of(
                  "throughputBps",
                  "throughput of the flows, bit/s",
                  HIGHER,
                  Measurement::throughputBps)
              .labelled("Throughput (bit/s)")
              .between(0, MAX_RATE_BPS),
          Figure.of(
                  "longestOutageS",
                  "longest outage of any flow, s",
                  LOWER,
                  Measurement::longestOutageS)
              .labelled("Longest outage (s)"),
          Figure.of(
                  "controlShare",
                  "control's share of the bytes on the air",
                  LOWER,
                  Figures::controlShare)
              .labelled("Control overhead (share of bytes sent)")
              .between(0, 1)
              .onlyOf(Extent.SPAN),
          Figure.of("goodputBps", "goodput of applications, bit/s", HIGHER, Measurement::goodputBps)
              .labelled("Goodput (bit/s)")
              .between(0, MAX_RATE_BPS)
              .printed(),
          Figure.of(
                  "transferRatio",
                  "delivered, of the first transfer",
                  HIGHER,
                  ofFirstTransfer(GatewayResult::deliveredShare))
              .labelled("Data delivered (share of the transfer)")
              .onlyOf(Extent.RUN)
              .between(0, 1)
              .printed(),
          Figure.of(
                  "firstDataMs",
                  "time to the transfer's first data, ms",
                  LOWER,
                  ofFirstTransfer(transfer -> sinceStartS(transfer, transfer.out().firstS()) * 1e3))
              .labelled("Time to first data (ms)")
              .onlyOf(Extent.RUN)
              .printed(),
          Figure.of(
                  "lastDataS",
                  "time to the transfer's last data, s",
                  LOWER,
                  ofFirstTransfer(transfer -> sinceStartS(transfer, transfer.endS())))
              .labelled("Time to last data (s)")
              .onlyOf(Extent.RUN)
              .printed(),
          Figure.of(
                  "slowdown", "real seconds for each scenario second", LOWER, Measurement::slowdown)
              .labelled("Slowdown (real s per scenario s)")
              .onlyOf(Extent.RUN)
              .between(1, Integer.MAX_VALUE)
              .printedIf(slowdown -> slowdown > 1));

  /**
   * The figures of the first release, in the order in which stored sweeps have their columns and
   * stored reports their expectations. Scripts rely on this order, so other figures follow these.
   */
  private static final List<String> LEADING_KEYS =
      List.of(
          "deliveryRatio",
          "reachableRatio",
          "delivered",
          "meanHops",
          "meanDelayMs",
          "p99DelayMs",
          "dataFrames",
          "controlFrames",
          "controlShare",
          "repointings",
          "goodputBps",
          "transferRatio",
          "firstDataMs",
          "lastDataS",
          "slowdown");

  private static final List<Figure> ALL =
      Stream.of(
              Stream.of(Counter.values()).flatMap(counter -> ofCounter(counter).stream()),
              Stream.of(DropReason.values()).map(Figures::ofDrops),
              DERIVED.stream(),
              RequestFigures.ALL.stream(),
              GroundFigures.ALL.stream(),
              GroupFigures.ALL.stream())
          .flatMap(figures -> figures)
          .sorted(
              Comparator.comparingInt(
                  figure ->
                      isLeading(figure) ? LEADING_KEYS.indexOf(figure.key()) : LEADING_KEYS.size()))
          .toList();

  private static final Map<String, Figure> BY_KEY =
      ALL.stream().collect(Collectors.toUnmodifiableMap(Figure::key, figure -> figure));

  private Figures() {}

  public static List<Figure> all() {
    return ALL;
  }

  public static Optional<Figure> find(String key) {
    return Optional.ofNullable(BY_KEY.get(key));
  }

  /** All figures of a measurement, and then the protocols' counters. */
  public static Map<String, @Nullable Double> valuesOf(Measurement run) {
    Map<String, @Nullable Double> values = new LinkedHashMap<>();
    ALL.forEach(
        figure -> values.put(figure.key(), Report.orNull(figure.formula().applyAsDouble(run))));
    run.named()
        .forEach((name, count) -> values.put(Expectation.COUNTER_PREFIX + name, (double) count));
    return values;
  }

  /** Whether a figure is one of the first release, whose columns have fixed places in a sweep. */
  public static boolean isLeading(Figure figure) {
    return LEADING_KEYS.contains(figure.key());
  }

  private static Optional<Figure> ofCounter(Counter counter) {
    return counter
        .figure()
        .map(
            spec ->
                Figure.of(
                        spec.key(),
                        spec.title(),
                        spec.better(),
                        run -> run.counters().asDouble(counter))
                    .onlyOf(
                        counter.isOfWholeRun()
                            ? Extent.RUN
                            : OF_PACKETS.contains(counter) ? Extent.FLOW : Extent.SPAN)
                    .between(0, counter.unit().maxLimit()));
  }

  /** The reason {@code queue_full} gives the figure {@code droppedQueueFull}. */
  private static Figure ofDrops(DropReason reason) {
    String key =
        Stream.of(reason.label().split("_", -1))
            .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
            .collect(Collectors.joining("", "dropped", ""));
    return Figure.of(
            key,
            "packets dropped as " + reason.label(),
            LOWER,
            run -> (double) run.dropped().getOrDefault(reason, 0L))
        .labelled("Packets dropped (" + reason.label().replace('_', ' ') + ")");
  }

  private static Figure ofDelay(int percent) {
    return Figure.of(
            "p" + percent + "DelayMs",
            "delay at the " + percent + "th percentile, ms",
            LOWER,
            run -> run.traffic().delayPercentileMs(percent))
        .labelled(percent + "th percentile of delay (ms)");
  }

  private static ToDoubleFunction<Measurement> ofFirstTransfer(
      ToDoubleFunction<GatewayResult> formula) {
    return run ->
        run.gateways().stream()
            .filter(gateway -> gateway.kind().equals(GatewayResult.TRANSFER))
            .mapToDouble(formula)
            .findFirst()
            .orElse(Double.NaN);
  }

  private static double sinceStartS(GatewayResult transfer, @Nullable Double timeS) {
    return timeS == null ? Double.NaN : timeS - Objects.requireNonNullElse(transfer.startS(), 0.0);
  }

  private static double controlShare(Measurement run) {
    CounterValues counted = run.counters();
    long controlBytes =
        counted.get(Counter.CONTROL_BYTES) - counted.get(Counter.WIRE_CONTROL_BYTES);
    long dataBytes = counted.get(Counter.DATA_BYTES) - counted.get(Counter.WIRE_DATA_BYTES);
    long groupBytes = counted.get(Counter.GROUP_BYTES) - counted.get(Counter.WIRE_GROUP_BYTES);
    return ratio(controlBytes, controlBytes + dataBytes + groupBytes);
  }

  private static double ratio(long part, long whole) {
    return whole == 0 ? Double.NaN : (double) part / whole;
  }
}
