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
 * The content of {@code report.json}. Where there is nothing to measure, a field of the first
 * release is 0, and any other is null. Counts cover the whole run, but ratios, means and
 * distributions leave out the warm-up.
 *
 * @param counters the protocols' own counters, by name
 * @param totals each {@link Counter} that is a figure, has no field of its own and is not 0
 * @param ground null unless the scenario has a ground network or a fallback
 * @param figures every figure of sweeps and {@code expect}, by its key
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
    double warmupS,
    Packets packets,
    double deliveryRatio,
    @Nullable Double pathRatio,
    @Nullable Double longestOutageS,
    @Nullable Double connectedRatio,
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
    List<DeadService> deadServices,
    List<GatewayResult> gateways,
    boolean incomplete,
    double measuredS,
    double timeScale,
    List<Order> steering,
    List<Check> expectations,
    OverTime timeline,
    Distributions distributions,
    Map<String, @Nullable Double> figures,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Long> totals,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable GroundResult ground,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<GroupResult> groups,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<FeedResult> feeds) {
  public static final int VERSION = 1;

  /** The runtime that works out connectivity alone, without the nodes' software. */
  public static final String GEOMETRY = "geometry";

  /** Fills in the fields that a stored report may lack. */
  public Report {
    fidelity = fidelity.withSlowdownAtLeast(timeScale);
    totals = Objects.requireNonNullElse(totals, Map.of());
    groups = Objects.requireNonNullElse(groups, List.of());
    feeds = Objects.requireNonNullElse(feeds, List.of());
    figures = Objects.requireNonNullElse(figures, Map.of());
    deadServices = Objects.requireNonNullElse(deadServices, List.of());
  }

  /** Whether a runtime has virtual time, in which the host can change nothing. */
  public static boolean isVirtual(String runtime) {
    return runtime.equals("sim") || runtime.equals(GEOMETRY);
  }

  /** The value of a figure, or NaN if there was nothing to measure. */
  public double figure(String key) {
    return Objects.requireNonNullElse(figures.get(key), Double.NaN);
  }

  /** Null in place of NaN, which JSON does not have. */
  public static @Nullable Double orNull(double value) {
    return Double.isNaN(value) ? null : value;
  }

  public Report with(Map<String, @Nullable Double> allFigures, List<Check> checks) {
    return new Report(
        version,
        scenario,
        runtime,
        seed,
        nodes,
        nodesEverPresent,
        location,
        stalenessS,
        routing,
        allKnowing,
        durationS,
        warmupS,
        packets,
        deliveryRatio,
        pathRatio,
        longestOutageS,
        connectedRatio,
        hops,
        delayMs,
        frames,
        mac,
        repointings,
        counters,
        liveFaults,
        fidelity,
        flows,
        strayPackets,
        goodput,
        deadServices,
        gateways,
        incomplete,
        measuredS,
        timeScale,
        steering,
        checks,
        timeline,
        distributions,
        allFigures,
        totals,
        ground,
        groups,
        feeds);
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
    return expectations.stream().filter(check -> !check.met()).map(Check::failure).toList();
  }

  /** An order by which the run was steered, with its text as it was sent. */
  public record Order(String kind, double atS, String order) {}

  /** The result of one condition of {@code expect}, or of a required app. */
  public record Check(String name, String wanted, String measured, boolean met) {
    /** What is wanted of a required app. */
    public static final String SUCCESS = "to succeed";

    /** Says in words that the condition was not met. */
    public String failure() {
      return wanted.equals(SUCCESS)
          ? name + " is required, but " + measured
          : name + " is " + measured + ", and was expected to be " + wanted;
    }
  }

  /**
   * A TCP port to which one node's applications kept trying to connect, and that never answered
   * again.
   */
  public record DeadService(String from, String to, int port, double fromS, double untilS) {}

  /**
   * The run's traffic over time, with one value in each list for each interval.
   *
   * @param delivered how many of the packets that were sent in the interval were delivered
   * @param meanDelayMs the mean delay of those packets
   * @param bitsPerS the rate of the IP packets that arrived in the interval
   * @param reachable how many of the packets that were sent in the interval had a path
   */
  public record OverTime(
      double intervalS,
      List<Long> sent,
      List<Long> delivered,
      List<Double> meanDelayMs,
      List<Long> bitsPerS,
      @Nullable List<Long> reachable) {}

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
}
