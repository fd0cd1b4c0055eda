package io.skymesh.report;

import io.skymesh.core.Text;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.time.Nanos;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The content of {@code report.json}. A mean or percentile of nothing is 0. */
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
    Distributions distributions) {

  public static final int VERSION = 1;

  /** Fills in what an older report lacks. */
  public Report {
    fidelity = fidelity.withSlowdownAtLeast(timeScale);
  }

  /** How time was slowed, in words; null if it ran at real speed, or was virtual. */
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

  /** What came of an entry of {@code expect}. */
  public record Check(String name, String wanted, String measured, boolean met) {}

  /**
   * A value for each interval.
   *
   * @param delivered with {@code meanDelayMs}, of the packets that were sent in it
   * @param bitsPerS of the IP packets that arrived in it
   */
  public record OverTime(
      double intervalS,
      List<Long> sent,
      List<Long> delivered,
      List<Double> meanDelayMs,
      List<Long> bitsPerS) {}

  /**
   * Of delivered packets.
   *
   * @param hops how many took each number of them
   * @param delayMs each whole percentile from 0 to 100; empty if there are no packets
   */
  public record Distributions(Map<Long, Long> hops, List<Double> delayMs) {}

  /** The scenario's traffic, end to end. */
  public record Packets(
      long sent, long reachable, long delivered, long inFlight, Map<String, Long> dropped) {}

  /**
   * A fault that was set while the run went.
   *
   * @param untilS null if it has no end
   * @param event as it was sent
   */
  public record LiveFault(int id, double atS, @Nullable Double untilS, String event) {}

  /** Of delivered packets. */
  public record Hops(double mean, int max) {}

  /** Of delivered packets. */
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
