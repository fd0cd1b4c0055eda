package io.skymesh.controller.live.feeds;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FeedResult;
import io.skymesh.scenario.Feed;
import io.skymesh.tracks.feed.FeedReport;
import io.skymesh.tracks.feed.LiveTracks;
import io.skymesh.tracks.options.GeoBox;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One feed in virtual time, with the trajectories that a role makes of its updates. The aircraft
 * fly along the equator, where a distance is WGS84's semi-major axis times the longitude.
 */
final class ScriptedFeed {
  static final double M_PER_DEG = 6_378_137 * Math.PI / 180;
  static final double UNSTAMPED = Double.NaN;

  private static final long STEP_NS = 100 * Nanos.MILLISECOND;
  private static final long LEAD_NS = 200 * Nanos.MILLISECOND;

  final FeedFleet fleet;
  final List<Trajectory> flown;
  final StringBuilder rows = new StringBuilder(LiveTracks.HEADER + "\n");
  long nowNs;

  /** The places are n1, n2 and so on, and the timeout is ten seconds. */
  ScriptedFeed(int count, @Nullable GeoBox area) {
    Feed.Source source = new Feed.Source(Feed.Mode.API, "/positions");
    fleet =
        new FeedFleet(
            new Feed(
                "n", Feed.Kind.STREAM, source, 0, count, 10 * Nanos.SECOND, 1200, area, -100, 77),
            IntStream.range(0, count)
                .mapToObj(i -> new NodeSpec(i, "n" + (i + 1), List.of(), 0, Map.of(), 0, Map.of()))
                .toList());
    flown = Stream.generate(Trajectory::new).limit(count).toList();
  }

  ScriptedFeed(int count) {
    this(count, null);
  }

  static FeedReport.Velocity east(double speedMps) {
    return new FeedReport.Velocity(90, speedMps, 0);
  }

  void send(String id, double stampS, double eastM, FeedReport.Velocity velocity) {
    send(id, stampS, new GeoPoint(0, eastM / M_PER_DEG, 1000), velocity, FeedReport.NO_ATTITUDE);
  }

  void send(
      String id,
      double stampS,
      @Nullable GeoPoint point,
      FeedReport.Velocity velocity,
      Attitude.Angles angles) {
    long sourceNs = Double.isNaN(stampS) ? FeedReport.NO_TIME : Nanos.ofSeconds(stampS);
    fleet.onReport(new FeedReport(id, "", sourceNs, 0, point, velocity, angles), nowNs);
  }

  /** Advances to a time, and has a sender send at each multiple of its interval before then. */
  void runUntil(double untilS, double intervalS, DoubleConsumer sender) {
    for (; nowNs < Nanos.ofSeconds(untilS); nowNs += STEP_NS) {
      if (nowNs % Nanos.ofSeconds(intervalS) == 0) {
        sender.accept(Nanos.toSeconds(nowNs));
      }
      Map<Integer, List<Segment>> changes = new HashMap<>();
      fleet.update(nowNs + LEAD_NS, changes, rows);
      changes.values().stream()
          .flatMap(List::stream)
          .forEach(segment -> assertThat(segment.endNs()).isGreaterThan(segment.startNs()));
      new ControlMessage.LivePositions(nowNs + LEAD_NS, changes).applyTo(flown::get, -1);
    }
  }

  void runUntil(double untilS) {
    runUntil(untilS, 1, _ -> {});
  }

  boolean present(int node, double timeS) {
    return flown.get(node).presentAt(Nanos.ofSeconds(timeS));
  }

  GeoPoint point(int node, double timeS) {
    return Objects.requireNonNull(flown.get(node).fixAt(Nanos.ofSeconds(timeS))).geo();
  }

  double eastM(int node, double timeS) {
    return point(node, timeS).lonDeg() * M_PER_DEG;
  }

  Attitude.Angles angles(int node) {
    return Objects.requireNonNull(fleet.places.get(node).segments().getLast().angles());
  }

  /** The aircraft of each place, or a dash if the place is free. */
  List<String> occupants() {
    return fleet.places.stream()
        .map(place -> place.aircraft() == null ? "-" : place.lastAircraft())
        .toList();
  }

  FeedResult result() {
    return fleet.monitor.result(nowNs);
  }

  long count(FeedResult.Outcome outcome) {
    return result().count(outcome);
  }
}
