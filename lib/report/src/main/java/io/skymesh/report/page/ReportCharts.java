package io.skymesh.report.page;

import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.map.Replay;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The charts of a run's report. */
final class ReportCharts {
  private static final String TIME = "scenario time, s";

  private ReportCharts() {}

  static List<Plot> of(Report report, Replay replay) {
    Report.OverTime time = report.timeline();
    List<Double> percentiles = report.distributions().delayMs();
    List<Plot> always =
        List.of(
            new Plot("Delivery and paths, % of the packets sent", TIME)
                .add(
                    "had a path",
                    Plot.Style.LINE,
                    shareOfSent(report, Objects.requireNonNull(time.reachable())))
                .add("delivered", Plot.Style.LINE, shareOfSent(report, time.delivered())),
            new Plot("IP packets delivered, bit/s", TIME)
                .add("", Plot.Style.LINE, overTime(report, i -> (double) time.bitsPerS().get(i))),
            new Plot("Delay: % of packets delivered within", "delay, ms")
                .add(
                    "",
                    Plot.Style.LINE,
                    IntStream.range(0, percentiles.size())
                        .mapToObj(i -> new Plot.Point(percentiles.get(i), i))
                        .toList()),
            new Plot("Packets delivered, by hops", "hops")
                .add(
                    "",
                    Plot.Style.BARS,
                    report.distributions().hops().entrySet().stream()
                        .map(
                            count ->
                                new Plot.Point((double) count.getKey(), (double) count.getValue()))
                        .toList()),
            drops(report),
            new Plot("Control overhead, bit/s of all nodes", TIME)
                .add("", Plot.Style.LINE, control(replay)));
    List<Double> slowdowns = report.fidelity().slowdownOverTime();
    if (slowdowns.isEmpty()) {
      return always;
    }
    Plot slowdown =
        new Plot("Slowdown, real seconds for each scenario second", TIME)
            .add(
                "",
                Plot.Style.LINE,
                overTime(report, i -> i < slowdowns.size() ? slowdowns.get(i) : Double.NaN));
    return Stream.concat(always.stream(), Stream.of(slowdown)).toList();
  }

  private static List<Plot.Point> shareOfSent(Report report, List<Long> counts) {
    List<Long> sent = report.timeline().sent();
    return overTime(
        report, i -> sent.get(i) == 0 ? Double.NaN : 100.0 * counts.get(i) / sent.get(i));
  }

  private static List<Plot.Point> overTime(Report report, IntToDoubleFunction values) {
    double intervalS = report.timeline().intervalS();
    return IntStream.range(0, report.timeline().sent().size())
        .mapToObj(
            i ->
                new Plot.Point(
                    (i * intervalS + Math.min((i + 1) * intervalS, report.measuredS())) / 2,
                    values.applyAsDouble(i)))
        .toList();
  }

  private static Plot drops(Report report) {
    List<Map.Entry<String, Long>> reasons =
        report.packets().dropped().entrySet().stream()
            .filter(entry -> entry.getValue() > 0)
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .toList();
    return new Plot("Packets dropped, by reason", "")
        .categories(
            reasons.isEmpty() ? List.of("none") : reasons.stream().map(Map.Entry::getKey).toList())
        .add(
            "",
            Plot.Style.BARS,
            reasons.isEmpty()
                ? List.of(new Plot.Point(0, 0))
                : IntStream.range(0, reasons.size())
                    .mapToObj(i -> new Plot.Point(i, (double) reasons.get(i).getValue()))
                    .toList());
  }

  /** Each point spans about a second or more, because position reports come in bursts. */
  private static List<Plot.Point> control(Replay replay) {
    List<Plot.Point> points = new ArrayList<>();
    Map.Entry<Long, ChannelStats.Frames> before = replay.onAir().firstEntry();
    for (Map.Entry<Long, ChannelStats.Frames> next : replay.onAir().entrySet()) {
      if (before != null && next.getKey() - before.getKey() > 0.9 * Nanos.SECOND) {
        long more = next.getValue().controlBytes() - before.getValue().controlBytes();
        points.add(
            new Plot.Point(
                Nanos.toSeconds(before.getKey() + next.getKey()) / 2,
                more < 0
                    ? Double.NaN
                    : 8 * more / Nanos.toSeconds(next.getKey() - before.getKey())));
        before = next;
      }
    }
    return points;
  }
}
