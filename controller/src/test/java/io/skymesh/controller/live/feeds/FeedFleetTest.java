package io.skymesh.controller.live.feeds;

import static io.skymesh.controller.live.feeds.ScriptedFeed.M_PER_DEG;
import static io.skymesh.controller.live.feeds.ScriptedFeed.UNSTAMPED;
import static io.skymesh.controller.live.feeds.ScriptedFeed.east;
import static io.skymesh.tracks.feed.FeedReport.NO_ATTITUDE;
import static io.skymesh.tracks.feed.FeedReport.Velocity.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FeedResult.Outcome;
import io.skymesh.tracks.feed.FeedBatch;
import io.skymesh.tracks.feed.FeedReport;
import io.skymesh.tracks.feed.LiveTracks;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.options.GeoBox;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How aircraft take and free places, and what is saved of them. */
class FeedFleetTest {
  private static final GeoBox AREA = new GeoBox(-1, -1, 1, 1000 / M_PER_DEG);

  private static void hover(ScriptedFeed feed, double untilS, String... ids) {
    feed.runUntil(untilS, 1, t -> Stream.of(ids).forEach(id -> feed.send(id, t, 0, east(0))));
  }

  @Test
  void anAircraftWithoutAPlaceGetsTheNextThatIsFreed() {
    ScriptedFeed feed = new ScriptedFeed(2);
    hover(feed, 5, "x", "y", "z");
    assertThat(feed.occupants()).containsExactly("x", "y");
    assertThat(feed.count(Outcome.NO_PLACE)).isEqualTo(5);
    assertThat(feed.fleet.monitor.problems(feed.nowNs))
        .containsExactly("the feed n has had more aircraft than places: 'count' is 2");

    hover(feed, 20, "y", "z");

    assertThat(feed.occupants()).containsExactly("z", "y");
    assertThat(Stream.of(13.999, 14.0, 14.999, 15.0).map(t -> feed.present(0, t)))
        .containsExactly(true, false, false, true);
    assertThat(feed.result().arrivals()).isEqualTo(3);
    assertThat(feed.result().aircraft()).isEqualTo(2);
  }

  @Test
  void aNumberOrANodesIdTakesThatPlace() {
    ScriptedFeed feed = new ScriptedFeed(4);
    hover(feed, 1, "3", "n2", "x");
    assertThat(feed.occupants()).containsExactly("x", "n2", "3", "-");
  }

  @Test
  void anAircraftThatComesBackGetsItsOwnPlace() {
    ScriptedFeed feed = new ScriptedFeed(3);
    hover(feed, 1, "x", "y");
    feed.runUntil(30);
    hover(feed, 31, "y", "z");
    assertThat(feed.occupants()).containsExactly("-", "y", "z");
  }

  @Test
  void aReportThatComesTooLateToExtendAFlightStartsTheNext() {
    ScriptedFeed feed = new ScriptedFeed(1);
    hover(feed, 1, "x");
    feed.runUntil(9.8);
    feed.send("x", 9.8, 50, east(0));
    feed.runUntil(15);

    assertThat(feed.present(0, 10.5)).isFalse();
    assertThat(feed.present(0, 11)).isTrue();
    assertThat(feed.eastM(0, 11)).isCloseTo(50, within(0.01));
  }

  @Test
  void aFlightEndsAtTheEdgeOfTheArea() {
    ScriptedFeed feed = new ScriptedFeed(1, AREA);
    feed.runUntil(10, 1, t -> feed.send("x", t, 300 * t, east(300)));

    assertThat(feed.present(0, 3.332)).isTrue();
    assertThat(feed.present(0, 3.334)).isFalse();
    assertThat(feed.count(Outcome.FILTERED)).isEqualTo(6);
  }

  @Test
  void anAircraftThatHasLeftTheAreaSinceItsReportTakesNoPlace() {
    ScriptedFeed feed = new ScriptedFeed(1, AREA);
    feed.runUntil(5, 10, t -> feed.send("x", t, 990, east(300)));

    assertThat(feed.present(0, 0.2)).isFalse();
    assertThat(feed.result().arrivals()).isZero();
  }

  @Test
  void anAircraftThatSinksBelowTheLowestAltitudeFreesItsPlace() {
    ScriptedFeed feed = new ScriptedFeed(1);
    hover(feed, 3, "x");
    feed.send("x", 3, new GeoPoint(0, 0, -101), UNKNOWN, NO_ATTITUDE);
    feed.runUntil(4);

    assertThat(feed.present(0, 3.199)).isTrue();
    assertThat(feed.present(0, 3.2)).isFalse();
  }

  @Test
  void anOutageAndMalformedInputShowInTheStatus() {
    ScriptedFeed feed = new ScriptedFeed(1);
    assertThat(feed.result().state()).isEqualTo("waiting");
    feed.fleet.monitor.onBatch(new FeedBatch(0, 3, "refused", List.of(), 2, "a bad line"));
    feed.runUntil(6);

    assertThat(feed.result().state()).isEqualTo("disconnected");
    assertThat(feed.result().describeCounts())
        .isEqualTo("0 reports used, 2 malformed, 2 reconnects");
    assertThat(feed.fleet.monitor.problems(feed.nowNs))
        .containsExactly(
            "the feed n is disconnected: refused",
            "the feed n has sent what cannot be used: a bad line");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void theSavedRowsGiveWhatTheRolesWereSent(int seed) {
    Random random = new Random(seed);
    GeoBox area = seed % 2 == 0 ? new GeoBox(-0.01, -0.01, 0.01, 0.01) : null;
    ScriptedFeed feed = new ScriptedFeed(3, area);
    for (int spell = 1; spell <= 8; spell++) {
      feed.runUntil(spell * 30 - random.nextInt(15), 0.1, t -> sendAnything(feed, random, t));
      feed.runUntil(spell * 30);
    }
    feed.fleet.places.forEach(place -> place.saveUntil(Nanos.NEVER, feed.rows));
    InputFile file = InputFile.of("t.csv", feed.rows.toString().getBytes(StandardCharsets.UTF_8));

    int compared = 0;
    for (int node = 0; node < 3; node++) {
      String id = "n" + (node + 1);
      Trajectory saved = new Trajectory();
      saved.append(LiveTracks.read(file, List.of(id), Nanos.NEVER).segments().get(id));
      Trajectory live = feed.flown.get(node);
      for (long atNs = 0; atNs < 260 * Nanos.SECOND; atNs += 50 * Nanos.MILLISECOND) {
        assertThat(saved.presentAt(atNs)).isEqualTo(live.presentAt(atNs));
        if (live.presentAt(atNs)) {
          compared++;
          assertThat(saved.fixAt(atNs).distanceM(live.fixAt(atNs))).isLessThan(0.001);
          assertThat(saved.attitudeAt(atNs).right().distanceTo(live.attitudeAt(atNs).right()))
              .isLessThan(1e-6);
          assertThat(area == null || area.contains(live.fixAt(atNs).geo())).isTrue();
        }
      }
    }
    assertThat(compared).isGreaterThan(1000);
  }

  private static void sendAnything(ScriptedFeed feed, Random random, double timeS) {
    double spreadDeg = random.nextInt(10) == 0 ? 0.1 : 0.005;
    GeoPoint point =
        new GeoPoint(
            random.nextGaussian() * spreadDeg,
            random.nextGaussian() * spreadDeg,
            random.nextInt(600) - 120);
    feed.send(
        "a,\"" + random.nextInt(5),
        random.nextInt(4) == 0 ? UNSTAMPED : 100 + timeS + random.nextGaussian(),
        random.nextInt(8) == 0 ? null : point,
        random.nextBoolean()
            ? UNKNOWN
            : new FeedReport.Velocity(random.nextInt(360), random.nextInt(300), random.nextInt(9)),
        random.nextBoolean()
            ? NO_ATTITUDE
            : new Attitude.Angles(
                random.nextDouble(-360, 360),
                random.nextDouble(-90, 90),
                random.nextDouble(-180, 180)));
  }
}
