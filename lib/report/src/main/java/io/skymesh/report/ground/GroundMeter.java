package io.skymesh.report.ground;

import io.skymesh.core.control.Timeline;
import io.skymesh.core.events.GroundEvent;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.TimeSpan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Measures the ground network and the fallback from their events, in each measured span. */
public final class GroundMeter {
  final Scenario scenario;
  final Timeline timeline;

  /** The scenario's measured spans. The first is the whole run. */
  final List<TimeSpan> spans;

  final Map<Integer, AircraftMeter> aircraft = new TreeMap<>();
  final Map<Integer, Station> stations = new TreeMap<>();
  final SpanCounts meshBytes;
  final SpanCounts fallbackBytes;

  /** These cover the measured spans, and after them the intervals of the timeline. */
  final StepIntegral present;

  final StepIntegral connected;
  final StepIntegral connectedShare;
  final StepIntegral anyPresent;

  /** One station's aircraft, and the IP bytes that it has taken from the air and sent into it. */
  record Station(StepIntegral aircraft, SpanCounts fromAir, SpanCounts toAir) {}

  /**
   * What is known of an aircraft at present.
   *
   * @param connected null before its first sample, and while it is absent
   * @param station {@link GroundEvent#NOBODY} if it has none
   */
  public record State(@Nullable Boolean connected, int station) {}

  public GroundMeter(Scenario scenario) {
    this.scenario = scenario;
    spans = scenario.measuredSpans();
    long durationNs = scenario.config().durationNs();
    timeline = Timeline.of(scenario.config());
    List<TimeSpan> all = new ArrayList<>(spans);
    for (int i = 0; i < timeline.intervals(); i++) {
      all.add(new TimeSpan(timeline.startNs(i), Math.min(timeline.startNs(i + 1), durationNs)));
    }
    present = new StepIntegral(all);
    connected = new StepIntegral(all);
    connectedShare = new StepIntegral(all);
    anyPresent = new StepIntegral(all);
    meshBytes = new SpanCounts(spans, timeline);
    fallbackBytes = new SpanCounts(spans, timeline);
    for (int station : scenario.config().ground().stations()) {
      stations.put(
          station,
          new Station(
              new StepIntegral(spans),
              new SpanCounts(spans, timeline),
              new SpanCounts(spans, timeline)));
    }
  }

  public Scenario scenario() {
    return scenario;
  }

  public void onEvent(GroundEvent event) {
    switch (event.kind()) {
      case CONNECTED, DISCONNECTED, ABSENT -> onSample(event);
      case STARTED, STOPPED -> {
        onStation(event, GroundEvent.NOBODY);
        meter(event.node()).onRunning(event.timeNs(), event.kind() == GroundEvent.Kind.STARTED);
      }
      case SERVED -> onStation(event, event.other());
      case FROM_AIR -> station(event.node()).fromAir().add(event.timeNs(), event.bytes());
      case TO_AIR -> station(event.node()).toAir().add(event.timeNs(), event.bytes());
      case ARRIVED_BY_MESH -> onArrived(event, meshBytes, meter -> meter.meshBytes);
      case ARRIVED_BY_FALLBACK -> onArrived(event, fallbackBytes, meter -> meter.fallbackBytes);
    }
  }

  /** The state of each aircraft that could use a station, by address. */
  public Map<Integer, State> states() {
    Map<Integer, State> states = new TreeMap<>();
    aircraft.forEach(
        (address, meter) ->
            states.put(
                address,
                new State(
                    meter.present.value() == 0 ? null : meter.connected.value() > 0,
                    meter.station())));
    return states;
  }

  private void onSample(GroundEvent event) {
    // The address may be a spare one, which no node has.
    if (event.kind() == GroundEvent.Kind.ABSENT && !aircraft.containsKey(event.node())) {
      return;
    }
    long timeNs = event.timeNs();
    AircraftMeter meter = meter(event.node());
    boolean isPresent = event.kind() != GroundEvent.Kind.ABSENT;
    boolean isConnected = event.kind() == GroundEvent.Kind.CONNECTED;
    present.add(timeNs, (isPresent ? 1 : 0) - meter.present.value());
    connected.add(timeNs, (isConnected ? 1 : 0) - meter.connected.value());
    meter.onSample(timeNs, isPresent, isConnected);
    anyPresent.set(timeNs, present.value() > 0 ? 1 : 0);
    connectedShare.set(timeNs, present.value() > 0 ? connected.value() / present.value() : 0);
  }

  private void onStation(GroundEvent event, int next) {
    AircraftMeter meter = meter(event.node());
    if (meter.station() != GroundEvent.NOBODY) {
      station(meter.station()).aircraft().add(event.timeNs(), -1);
    }
    if (next != GroundEvent.NOBODY) {
      station(next).aircraft().add(event.timeNs(), 1);
    }
    meter.onStation(event.timeNs(), next);
  }

  /** A packet between two aircraft counts for both, but only once in the total. */
  private void onArrived(GroundEvent event, SpanCounts total, Function<AircraftMeter, long[]> own) {
    total.add(event.timeNs(), event.bytes());
    for (int end : new int[] {event.node(), event.other()}) {
      if (end < scenario.nodes().size()
          && scenario.config().isEquippedAircraft(scenario.nodes().get(end))) {
        SpanCounts.add(own.apply(meter(end)), spans, event.timeNs(), event.bytes());
      }
    }
  }

  private AircraftMeter meter(int address) {
    return aircraft.computeIfAbsent(address, _ -> new AircraftMeter(spans));
  }

  private Station station(int address) {
    return Objects.requireNonNull(stations.get(address), "not a station");
  }
}
