package io.skymesh.report.ground;

import io.skymesh.core.control.Timeline;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.GroundResult;
import io.skymesh.scenario.TimeSpan;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a {@link GroundMeter} for one span. The meter can go on afterwards. */
public final class GroundResults {
  private final GroundMeter meter;
  private final int span;
  private final long untilNs;
  private final Timeline even;
  private final boolean hasStations;

  /** False if the run is of geometry alone. */
  private final boolean nodesRan;

  private GroundResults(GroundMeter meter, int span, long untilNs, boolean nodesRan) {
    this.meter = meter;
    this.span = span;
    even = meter.timeline.upTo(untilNs);
    this.untilNs = untilNs;
    this.nodesRan = nodesRan;
    hasStations = !meter.stations.isEmpty();
  }

  /**
   * The results of one of the scenario's measured spans, or null if the scenario has neither a
   * ground network nor a fallback.
   *
   * @param span its place among those spans
   * @param untilNs how far the run has got
   * @param nodesRan whether the nodes' software has run
   */
  public static @Nullable GroundResult of(
      GroundMeter meter, int span, long untilNs, boolean nodesRan) {
    return meter.scenario.config().ground().isUsed()
        ? new GroundResults(meter, span, untilNs, nodesRan).build()
        : null;
  }

  private GroundResult build() {
    Collection<AircraftMeter> all = meter.aircraft.values();
    boolean hasService = hasStations && nodesRan;
    return new GroundResult(
        hasStations ? Nanos.toSeconds(meter.scenario.config().ground().stepNs()) : null,
        share(meter.connectedShare.over(span, untilNs), meter.anyPresent.over(span, untilNs)),
        hasService
            ? share(
                all.stream().mapToDouble(each -> each.served.over(span, untilNs)).sum(),
                all.stream().mapToDouble(each -> each.running.over(span, untilNs)).sum())
            : null,
        hasService ? all.stream().mapToLong(each -> each.handovers[span]).sum() : null,
        nodesRan ? meter.meshBytes.bySpan[span] : null,
        nodesRan ? meter.fallbackBytes.bySpan[span] : null,
        meter.stations.entrySet().stream()
            .filter(_ -> nodesRan)
            .map(each -> station(each.getKey(), each.getValue()))
            .toList(),
        meter.aircraft.entrySet().stream()
            .map(each -> aircraft(each.getKey(), each.getValue()))
            .filter(each -> each.presentS() > 0)
            .toList(),
        overTime());
  }

  private GroundResult.Station station(int address, GroundMeter.Station station) {
    long lengthNs = meter.spans.get(span).within(new TimeSpan(0, untilNs)).lengthNs();
    double perS = lengthNs > 0 ? 1 / Nanos.toSeconds(lengthNs) : 0;
    long fromAir = station.fromAir().bySpan[span];
    long toAir = station.toAir().bySpan[span];
    return new GroundResult.Station(
        id(address),
        rounded(station.aircraft().over(span, untilNs) * perS),
        fromAir,
        toAir,
        rounded(8 * (fromAir + toAir) * perS),
        bitsPerS(station.fromAir(), station.toAir()));
  }

  private GroundResult.Aircraft aircraft(int address, AircraftMeter own) {
    double sampledS = own.present.over(span, untilNs);
    double runningS = own.running.over(span, untilNs);
    double connectedS = own.connected.over(span, untilNs);
    boolean hasService = hasStations && nodesRan;
    return new GroundResult.Aircraft(
        id(address),
        rounded(sampledS > 0 ? sampledS : runningS),
        share(connectedS, sampledS),
        sampledS > 0 ? rounded(sampledS - connectedS) : null,
        sampledS > 0 ? Nanos.toSeconds(own.longestGapNs(span, untilNs)) : null,
        hasService ? share(own.served.over(span, untilNs), runningS) : null,
        hasService ? own.handovers[span] : null,
        nodesRan ? own.meshBytes[span] : null,
        nodesRan ? own.fallbackBytes[span] : null);
  }

  private GroundResult.OverTime overTime() {
    double[] connectedS = byInterval(meter.connectedShare);
    double[] presentS = byInterval(meter.anyPresent);
    List<@Nullable Double> shares = new ArrayList<>();
    for (int i = 0; i < presentS.length; i++) {
      shares.add(share(connectedS[i], presentS[i]));
    }
    return new GroundResult.OverTime(
        Nanos.toSeconds(even.intervalNs()),
        means(meter.present),
        means(meter.connected),
        shares,
        bitsPerS(meter.meshBytes),
        bitsPerS(meter.fallbackBytes));
  }

  /** The integral over each interval of the report's timeline. It is empty without stations. */
  private double[] byInterval(StepIntegral quantity) {
    double[] sums = new double[hasStations ? even.intervals() : 0];
    for (int i = 0; hasStations && meter.timeline.startNs(i) < untilNs; i++) {
      sums[even.interval(meter.timeline.startNs(i))] +=
          quantity.over(meter.spans.size() + i, untilNs);
    }
    return sums;
  }

  private List<Double> means(StepIntegral quantity) {
    double[] sums = byInterval(quantity);
    return IntStream.range(0, sums.length).mapToObj(i -> rounded(sums[i] / intervalS(i))).toList();
  }

  private List<Long> bitsPerS(SpanCounts... parts) {
    List<long[]> bytes =
        Stream.of(parts).map(part -> meter.timeline.joined(part.byInterval, untilNs)).toList();
    return IntStream.range(0, nodesRan ? even.intervals() : 0)
        .mapToObj(
            i -> Math.round(8 * bytes.stream().mapToLong(part -> part[i]).sum() / intervalS(i)))
        .toList();
  }

  private double intervalS(int interval) {
    return Nanos.toSeconds(Math.min(even.intervalNs(), untilNs - even.startNs(interval)));
  }

  private String id(int address) {
    return meter.scenario.nodes().get(address).id();
  }

  private static @Nullable Double share(double partS, double wholeS) {
    return rounded(wholeS) > 0 ? Math.min(rounded(partS / wholeS), 1) : null;
  }

  /** Hides the errors of sums, so that a share that is whole is exactly 1. */
  private static double rounded(double value) {
    return Math.rint(value * 1e9) / 1e9;
  }
}
