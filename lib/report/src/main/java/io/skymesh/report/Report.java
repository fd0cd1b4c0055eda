package io.skymesh.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.skymesh.core.Text;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.time.Nanos;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code report.json}. A mean or percentile of nothing is 0.
 *
 * @param counters the protocols' own counters, by name
 * @param totals each {@link Counter} that is a figure, has no field of its own and is not 0
 */
public record Report(
    int version,
    String scenario,
    String runtime,
    long seed,
    int nodes,
    int nodesEverPresent,
    String location,
    double stalenessS,
    String routing,
    boolean allKnowing,
    double durationS,
    Packets packets,
    double deliveryRatio,
    Hops hops,
    Delay delayMs,
    ChannelStats.Frames frames,
    ChannelStats.Access mac,
    long repointings,
    Map<String, Long> counters,
    List<LiveFault> liveFaults,
    Fidelity fidelity,
    List<FlowResult> flows,
    long strayPackets,
    List<Goodput> goodput,
    List<GatewayResult> gateways,
    boolean incomplete,
    double measuredS,
    double timeScale,
    List<Order> steering,
    List<Check> expectations,
    OverTime timeline,
    Distributions distributions,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Long> totals) {

  public static final int VERSION = 1;

  /** Fills in the fields that a stored report may lack. */
  public Report {
    fidelity = fidelity.withSlowdownAtLeast(timeScale);
    totals = Objects.requireNonNullElse(totals, Map.of());
  }

  /** The count at a dotted path of report.json, such as {@code frames.data}. */
  public long count(String path) {
    Object value = this;
    for (String name : path.split("\\.", -1)) {
      try {
        value =
            value instanceof Map<?, ?> section
                ? section.get(name)
                : value.getClass().getMethod(name).invoke(value);
      } catch (ReflectiveOperationException e) {
        throw new IllegalArgumentException("a report has no field " + path, e);
      }
      if (value == null) {
        return 0;
      }
    }
    return ((Number) value).longValue();
  }

  /** Says how time was slowed. The result is null if time ran at real speed or was virtual. */
  public @Nullable String slowingNote() {
    if (fidelity.slowdownOverTime().isEmpty()) {
      return timeScale == 1
          ? null
          : "time was slowed "
              + Text.number(timeScale)
              + " times; all figures are in scenario time";
    }
    return Text.format(
        "time was elastic, with a slowdown of %.2f, and %.2f in the worst %s; all figures are in"
            + " scenario time",
        fidelity.slowdown(),
        Collections.max(fidelity.slowdownOverTime()),
        Text.seconds(Nanos.ofSeconds(timeline.intervalS())));
  }

  /** The expectations that were not met, in words. */
  public List<String> unmet() {
    return expectations.stream()
        .filter(check -> !check.met())
        .map(
            check ->
                check.name()
                    + " is "
                    + check.measured()
                    + ", and was expected to be "
                    + check.wanted())
        .toList();
  }

  /** An order by which the run was steered, with its text as it was sent. */
  public record Order(String kind, double atS, String order) {}

  /** The result of one entry of {@code expect}. */
  public record Check(String name, String wanted, String measured, boolean met) {}

  /**
   * The run's traffic over time, with one value in each list for each interval.
   *
   * @param delivered how many of the packets that were sent in the interval were delivered
   * @param meanDelayMs the mean delay of those packets
   * @param bitsPerS the rate of the IP packets that arrived in the interval
   */
  public record OverTime(
      double intervalS,
      List<Long> sent,
      List<Long> delivered,
      List<Double> meanDelayMs,
      List<Long> bitsPerS) {}

  /**
   * The distributions of the delivered packets' hops and delays.
   *
   * @param hops how many packets took each number of hops
   * @param delayMs each whole percentile from 0 to 100; empty if there are no packets
   */
  public record Distributions(Map<Long, Long> hops, List<Double> delayMs) {}

  /** The scenario's traffic, end to end. */
  public record Packets(
      long sent, long reachable, long delivered, long inFlight, Map<String, Long> dropped) {}

  /**
   * A fault that was set while the run was in progress.
   *
   * @param untilS null if the fault has no end
   * @param event the text of the request that set the fault
   */
  public record LiveFault(int id, double atS, @Nullable Double untilS, String event) {}

  /** The hops that the delivered packets took. */
  public record Hops(double mean, int max) {}

  /** The delay of the delivered packets. */
  public record Delay(double mean, double p50, double p99) {}

  /**
   * One flow: of the scenario's {@code traffic}, or all that {@code apps} sent between two nodes.
   */
  public record FlowResult(
      String from,
      String to,
      String kind,
      long sent,
      long reachable,
      long delivered,
      double meanHops,
      double meanDelayMs) {}
}
