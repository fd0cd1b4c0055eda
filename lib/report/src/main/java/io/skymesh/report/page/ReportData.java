package io.skymesh.report.page;

import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FlowResult;
import io.skymesh.report.Goodput;
import io.skymesh.report.GroundResult;
import io.skymesh.report.Report;
import io.skymesh.report.map.Replay;
import io.skymesh.report.packets.PacketHistory;
import io.skymesh.report.packets.SampledPaths;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the scripts of the report's page draw, as the page holds it in JSON.
 *
 * @param endS how far the run got
 * @param control the rate of all control frames
 * @param floods whether packets are flooded, and so have no one path
 * @param flows the worst first
 */
record ReportData(
    double endS,
    double warmupS,
    Report.Packets packets,
    Report.OverTime timeline,
    Report.Distributions distributions,
    List<Double> slowdown,
    List<Goodput> goodput,
    Rates control,
    List<Annotation> annotations,
    History history,
    boolean floods,
    List<FlowData> flows,
    @Nullable Ground ground) {

  /** The series of a {@link GroundResult}. */
  record Ground(GroundResult.OverTime timeline, List<GroundResult.Station> stations) {}

  /** One rate for each span between two neighbouring times; null where it is not known. */
  record Rates(List<Double> timesS, List<@Nullable Long> bitsPerS) {}

  /**
   * A {@link PacketHistory}.
   *
   * @param drops rows of interval, reason, node and count
   */
  record History(
      double intervalS, List<Long> sent, List<Long> delivered, List<List<Object>> drops) {
    static History of(PacketHistory history) {
      return new History(
          Nanos.toSeconds(history.intervalNs()),
          history.sent(),
          history.delivered(),
          history.drops().stream()
              .map(
                  drops ->
                      List.<Object>of(
                          drops.interval(), drops.reason().label(), drops.node(), drops.count()))
              .toList());
    }
  }

  /** What a flow of the scenario or of an order was to send. */
  record Offer(double bitsPerS, double startS, double stopS) {}

  /**
   * One flow, with its history and the paths of some of its packets.
   *
   * @param offer null for the flow of applications
   */
  record FlowData(
      FlowResult result, @Nullable Offer offer, History history, List<SampledPaths.Path> paths) {}

  /**
   * Orders by loss and then by delay, both after the warm-up. Flows that sent nothing come last.
   */
  private static final Comparator<FlowResult> WORST_FIRST =
      Comparator.comparingDouble(
              (FlowResult flow) -> Objects.requireNonNullElse(flow.deliveryRatio(), 2.0))
          .thenComparingDouble(flow -> -flow.meanDelayMs());

  static ReportData of(Report report, RunHistory run) {
    List<String> ids = run.scenario().ids();
    Map<String, Integer> addresses = new HashMap<>();
    IntStream.range(0, ids.size()).forEach(address -> addresses.put(ids.get(address), address));
    GroundResult ground = report.ground();
    return new ReportData(
        report.measuredS(),
        report.warmupS(),
        report.packets(),
        report.timeline(),
        report.distributions(),
        report.fidelity().slowdownOverTime(),
        report.goodput(),
        control(run.replay(), run.scenario().config().ground().handover().intervalNs()),
        Annotations.of(report, run),
        History.of(run.traffic().ofAllFlows().upTo(report.measuredS())),
        run.scenario().config().network().needs().packetCopies(),
        report.flows().stream()
            .sorted(WORST_FIRST)
            .map(
                flow -> {
                  int id = Objects.requireNonNull(flow.id());
                  return new FlowData(
                      flow,
                      AppFlow.isId(id) ? null : offer(run, id),
                      History.of(run.traffic().of(id).upTo(report.measuredS())),
                      run.traffic().paths(id, Objects.requireNonNull(addresses.get(flow.from()))));
                })
            .toList(),
        ground == null ? null : new Ground(ground.timeline(), ground.stations()));
  }

  private static Offer offer(RunHistory run, int id) {
    Flow flow = run.scenario().flows().get(id);
    return new Offer(
        flow.traffic().meanRateBps(),
        Nanos.toSeconds(flow.startNs()),
        Nanos.toSeconds(flow.stopNs()));
  }

  /**
   * Position reports and advertisements come in bursts, so a span has a second and several rounds.
   */
  private static Rates control(Replay replay, long roundNs) {
    Rates rates = new Rates(new ArrayList<>(), new ArrayList<>());
    Map.Entry<Long, ChannelStats.Frames> before = null;
    for (Map.Entry<Long, ChannelStats.Frames> next : replay.onAir().entrySet()) {
      if (before != null) {
        long spanNs = next.getKey() - before.getKey();
        if (spanNs <= 0.9 * Math.max(Nanos.SECOND, 4 * roundNs)) {
          continue;
        }
        long more = next.getValue().controlBytes() - before.getValue().controlBytes();
        rates.bitsPerS().add(more < 0 ? null : Math.round(8 * more / Nanos.toSeconds(spanNs)));
      }
      rates.timesS().add(Nanos.toSeconds(next.getKey()));
      before = next;
    }
    return rates;
  }
}
