package io.skymesh.controller.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.controller.live.feeds.LiveFeeds;
import io.skymesh.controller.live.status.Status.Phase;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FeedResult;
import io.skymesh.tracks.feed.FeedBatch;
import io.skymesh.tracks.feed.FeedReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A whole controller whose third node follows an aircraft that flies east along the equator. */
class LiveFeedsTest extends ScriptedRun {
  private static final double DEG_PER_S = Math.toDegrees(200 / 6_378_137.0);
  private static final String NODES =
      "nodes=[{id: a, at: {lat: 0, lon: 0, alt: 1km}}, {id: b, at: {lat: 0, lon: 1, alt: 1km}},"
          + " {live: stream, count: 1}]";

  @TempDir Path folder;
  private boolean sends;

  private void startFed(String events) throws IOException {
    start(
        folder,
        3,
        NODES,
        "duration=until-stopped",
        "traffic=[{from: a, to: stream1, rate: 8kbps, size: 100B}]",
        "events=" + events);
    sends = true;
  }

  @Override
  void beforeTick() {
    if (sends) {
      FeedReport report =
          new FeedReport(
              "ABC123",
              "DLH4",
              nowNs,
              0,
              new GeoPoint(0, DEG_PER_S * status().timeS(), 1000),
              new FeedReport.Velocity(90, 200, 0),
              FeedReport.NO_ATTITUDE);
      controller.feeds().onBatch(new FeedBatch(0, 1, null, List.of(report), 0, null), nowNs);
    }
  }

  /** What a role knows of the live node. */
  private static Trajectory known(Role role) {
    Trajectory trajectory = new Trajectory();
    for (ControlMessage message : role.received) {
      if (message instanceof ControlMessage.LivePositions live) {
        live.applyTo(_ -> trajectory, 0);
      }
    }
    return trajectory;
  }

  @Test
  void theEmulatorTheNodeAndItsSendersAgreeOnWhereItIs() throws IOException {
    startFed("[]");
    Role own = responsive.getLast();
    advance(10);

    for (Role role : List.of(emulator, own, a)) {
      assertThat(known(role).fixAt(15 * Nanos.SECOND).geo().lonDeg())
          .isCloseTo(15 * DEG_PER_S, within(1e-7));
    }
    assertThat(b.received).noneMatch(ControlMessage.LivePositions.class::isInstance);
  }

  @Test
  void aPlannedStopHoldsForALiveNode() throws IOException {
    startFed("[{at: 12s, stop: stream1, for: 3s}]");
    advance(10);

    Trajectory flown = known(emulator);
    assertThat(Stream.of(11.99, 12.0, 14.99, 15.0).map(t -> flown.presentAt(Nanos.ofSeconds(t))))
        .containsExactly(true, false, false, true);
  }

  @Test
  void theStatusShowsTheFeedAndItsStall() throws IOException {
    startFed("[]");
    advance(2);
    FeedResult feed = status().feeds().getFirst();
    assertThat(feed.state()).isEqualTo("receiving");
    assertThat(feed.count(FeedResult.Outcome.USED)).isEqualTo(40);
    assertThat(controller.feeds().occupants())
        .containsExactly(new LiveFeeds.Occupant("stream1", "ABC123", "DLH4"));
    assertThat(Stream.of("abc123", "dlh4", "b").map(controller.feeds()::nodeOf))
        .containsExactly("stream1", "stream1", "b");

    sends = false;
    advance(11.5);

    assertThat(status().feeds().getFirst().aircraft()).isZero();
    assertThat(status().problems())
        .contains("the feed stream has brought no new position, for 11 s now");
  }

  @Test
  void onlyTheLastSecondsOfAFlightAreKept() throws IOException {
    startFed("[]");
    advance(200);

    // Ten segments a second are kept for three seconds, and a few lie ahead.
    assertThat(controller.scenario().segments().get(2)).hasSizeBetween(30, 40);
  }

  @Test
  void aNodeThatHasBeenStoppedForGoodStillShowsWhenItAppeared() throws IOException {
    startFed("[{at: 12s, stop: stream1}]");
    advance(30);

    assertThat(controller.scenario().segments().get(2).getFirst().startNs())
        .isLessThan(12 * Nanos.SECOND);
  }

  @Test
  void aStopGivesEveryRoleTheSameEndOnce() throws IOException {
    startFed("[]");
    assertThat(status().untilStopped()).isTrue();
    double askedS = status().timeS();

    long endNs = controller.stop(nowNs);
    advance(0.2);
    assertThat(controller.stop(nowNs)).isEqualTo(endNs);

    assertThat(Nanos.toSeconds(endNs) - askedS).isBetween(0.7, 1.5);
    assertThat(status().durationS()).isEqualTo(Nanos.toSeconds(endNs));
    assertThat(status().untilStopped()).isFalse();
    for (Role role : responsive) {
      assertThat(role.received)
          .filteredOn(ControlMessage.End.class::isInstance)
          .containsExactly(new ControlMessage.End(endNs));
    }
    assertThat(status().phase()).isEqualTo(Phase.RUNNING);
    advance(1.5);
    assertThat(status().phase()).isEqualTo(Phase.DRAINING);
  }

  @Test
  void aRunOfAFixedLengthCannotBeStopped() throws IOException {
    start(folder, 2, "duration=60s");

    assertThatThrownBy(() -> controller.stop(nowNs))
        .hasMessageStartingWith("this run ends by itself after 60");
  }
}
