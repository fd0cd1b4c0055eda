package io.skymesh.controller.http;

import io.skymesh.net.metrics.Meter;
import io.skymesh.net.metrics.SnapshotMeters;
import io.skymesh.report.GroundResult;
import io.skymesh.report.ground.GroundMeter;
import io.skymesh.report.ground.GroundResults;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.TimeSpan;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The controller's metrics of the ground network and the fallback, which cover the warm-up too. */
final class GroundMeters {
  private final GroundMeter meter;
  private final Scenario scenario;
  private final SnapshotMeters<Snapshot> meters;

  private record Snapshot(List<GroundMeter.State> aircraft, GroundResult totals) {
    double count(Predicate<GroundMeter.State> test) {
      return (double) aircraft.stream().filter(test).count();
    }

    double present() {
      return count(state -> state.connected() != null);
    }

    double connected() {
      return count(state -> Boolean.TRUE.equals(state.connected()));
    }
  }

  /** Registers the metrics of a scenario that has a ground network or a fallback. */
  GroundMeters(Consumer<Meter> page, GroundMeter meter) {
    this.meter = meter;
    scenario = meter.scenario();
    meters = new SnapshotMeters<>(page, "skymesh.controller.", snapshot());
    String help = "Bytes of the IP packets delivered, without a satellite or by way of one";
    meters
        .counter("delivered.bytes", help, now -> orZero(now.totals().meshBytes()), "way", "mesh")
        .counter(
            "delivered.bytes",
            help,
            now -> orZero(now.totals().fallbackBytes()),
            "way",
            "fallback");
    List<Integer> stations = scenario.config().ground().stations();
    if (!stations.isEmpty()) {
      meters
          .gauge("aircraft.present", "Aircraft that are present and equipped", Snapshot::present)
          .gauge(
              "aircraft.connected", "Aircraft that have a path to a station", Snapshot::connected)
          .gauge(
              "connected.ratio",
              "The share of the aircraft that have a path to a station; NaN without aircraft",
              now -> now.connected() / now.present())
          .counter(
              "handovers", "Handovers between stations", now -> orZero(now.totals().handovers()));
    }
    for (int i = 0; i < stations.size(); i++) {
      addStation(i, stations.get(i));
    }
  }

  void publish() {
    meters.publish(snapshot());
  }

  private void addStation(int index, int address) {
    String id = scenario.nodes().get(address).id();
    String help = "Bytes of the IP packets that a station has carried";
    meters
        .gauge(
            "station.aircraft",
            "Aircraft that a station serves",
            now -> now.count(state -> state.station() == address),
            "station",
            id)
        .counter(
            "station.bytes",
            help,
            now -> now.totals().stations().get(index).fromAirBytes(),
            "station",
            id,
            "direction",
            "from_air")
        .counter(
            "station.bytes",
            help,
            now -> now.totals().stations().get(index).toAirBytes(),
            "station",
            id,
            "direction",
            "to_air");
  }

  private Snapshot snapshot() {
    TimeSpan whole = scenario.measuredSpans().getFirst();
    return new Snapshot(
        List.copyOf(meter.states().values()),
        Objects.requireNonNull(GroundResults.of(meter, 0, whole.endNs(), true)));
  }

  private static long orZero(@Nullable Long count) {
    return Objects.requireNonNullElse(count, 0L);
  }
}
