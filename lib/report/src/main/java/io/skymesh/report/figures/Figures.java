package io.skymesh.report.figures;

import static io.skymesh.core.metrics.Counter.Better.HIGHER;
import static io.skymesh.core.metrics.Counter.Better.LOWER;

import io.skymesh.core.DropReason;
import io.skymesh.core.metrics.Counter;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.Goodput;
import io.skymesh.report.Report;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one list of figures. Each {@link Counter} that is declared as a figure is in the list, and so
 * is each {@link DropReason}. To add a figure that is computed from the report, add it to {@code
 * DERIVED}. It then appears on the report page, in sweeps and in {@code expect}.
 */
public final class Figures {
  private static final List<Figure> DERIVED =
      List.of(
          Figure.of(
                  "deliveryRatio",
                  "delivered, of those sent",
                  HIGHER,
                  report -> ratio(report.packets().delivered(), report.packets().sent()))
              .between(0, 1)
              .printed(),
          Figure.of(
                  "reachableRatio",
                  "delivered, of those that had a path",
                  HIGHER,
                  report -> ratio(report.packets().delivered(), report.packets().reachable()))
              .between(0, 1)
              .printed(),
          Figure.of("meanHops", "mean hops", LOWER, ifAnyDelivered(report -> report.hops().mean()))
              .printed(),
          Figure.of(
                  "meanDelayMs",
                  "mean delay, ms",
                  LOWER,
                  ifAnyDelivered(report -> report.delayMs().mean()))
              .printed(),
          Figure.of(
              "p99DelayMs",
              "delay at the 99th percentile, ms",
              LOWER,
              ifAnyDelivered(report -> report.delayMs().p99())),
          Figure.of(
                  "controlShare",
                  "control's share of the bytes on the air",
                  LOWER,
                  report ->
                      ratio(
                          report.frames().controlBytes(),
                          report.frames().controlBytes() + report.frames().dataBytes()))
              .between(0, 1),
          Figure.of("goodputBps", "goodput of applications, bit/s", HIGHER, Figures::goodputBps)
              .printed(),
          Figure.of(
                  "transferRatio",
                  "delivered, of the first transfer",
                  HIGHER,
                  ofFirstTransfer(
                      transfer -> ratio(transfer.out().delivered(), transfer.out().sent())))
              .between(0, 1)
              .printed(),
          Figure.of(
                  "firstDataMs",
                  "time to the transfer's first data, ms",
                  LOWER,
                  ofFirstTransfer(transfer -> sinceStartS(transfer, transfer.out().firstS()) * 1e3))
              .printed(),
          Figure.of(
              "lastDataS",
              "time to the transfer's last data, s",
              LOWER,
              ofFirstTransfer(transfer -> sinceStartS(transfer, transfer.out().lastS()))),
          Figure.of(
                  "slowdown",
                  "real seconds for each scenario second",
                  LOWER,
                  report -> report.fidelity().slowdown())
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
              DERIVED.stream())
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
                        report -> (double) report.count(spec.reportField()))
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
        report -> (double) report.count("packets.dropped." + reason.label()));
  }

  private static ToDoubleFunction<Report> ifAnyDelivered(ToDoubleFunction<Report> formula) {
    return report -> report.packets().delivered() > 0 ? formula.applyAsDouble(report) : Double.NaN;
  }

  private static ToDoubleFunction<Report> ofFirstTransfer(ToDoubleFunction<GatewayResult> formula) {
    return report ->
        report.gateways().isEmpty()
            ? Double.NaN
            : formula.applyAsDouble(report.gateways().getFirst());
  }

  private static double sinceStartS(GatewayResult transfer, @Nullable Double timeS) {
    return timeS == null ? Double.NaN : timeS - Objects.requireNonNullElse(transfer.startS(), 0.0);
  }

  private static double goodputBps(Report report) {
    boolean hasApps =
        !report.runtime().equals("sim")
            && report.flows().stream().anyMatch(flow -> flow.kind().equals("apps"));
    long bytes = report.goodput().stream().mapToLong(Goodput::bytes).sum();
    return hasApps ? 8.0 * (double) bytes / report.durationS() : Double.NaN;
  }

  private static double ratio(long part, long whole) {
    return whole == 0 ? Double.NaN : (double) part / whole;
  }
}
