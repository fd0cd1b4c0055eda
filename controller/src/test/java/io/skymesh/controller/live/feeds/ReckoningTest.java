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
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FeedResult.Outcome;
import io.skymesh.tracks.feed.FeedReport;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where the node of one live aircraft is, whatever its feed does. */
class ReckoningTest {
  private final ScriptedFeed feed = new ScriptedFeed(1);

  private void assertFlies(double fromS, double untilS, DoubleUnaryOperator eastM) {
    for (double timeS = fromS; timeS < untilS; timeS += 0.037) {
      assertThat(feed.eastM(0, timeS))
          .as("at %s s", timeS)
          .isCloseTo(eastM.applyAsDouble(timeS), within(0.01));
    }
  }

  private void flyUntil(double untilS) {
    feed.runUntil(untilS, 1, t -> feed.send("x", 5000 + t, 200 * t, east(200)));
  }

  @Test
  void oneReportIsReckonedOnUntilTheTimeout() {
    flyUntil(1);
    feed.runUntil(20);

    assertThat(feed.present(0, 0.199)).isFalse();
    assertFlies(0.2, 10, t -> 200 * t);
    assertThat(feed.present(0, 9.999_999_999)).isTrue();
    assertThat(feed.present(0, 10)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0.1,true,true", "0.1,false,false", "1,true,false", "1,false,true", "5,false,false"})
  void steadyFlightHasNoLag(double intervalS, boolean stamped, boolean withVelocity) {
    feed.runUntil(
        40,
        intervalS,
        t -> feed.send("x", stamped ? t : UNSTAMPED, 200 * t, withVelocity ? east(200) : UNKNOWN));

    assertFlies(12, 40, t -> 200 * t);
    assertThat(feed.count(Outcome.USED)).isEqualTo(Math.round(40 / intervalS));
  }

  @Test
  void withoutAVelocityANodeIsRightFromItsSecondReportOn() {
    feed.runUntil(10, 2, t -> feed.send("x", t, 200 * t, UNKNOWN));

    assertFlies(0.2, 2.2, _ -> 0);
    assertFlies(2.201, 10, t -> 200 * t);
  }

  @Test
  void jitterDoesNotMoveAnAircraftWhoseReportsHaveTimes() {
    Random random = new Random(1);
    feed.runUntil(
        30,
        1,
        t -> {
          double sentS = t - (t % 4 == 0 ? 0 : random.nextInt(900) / 1e3);
          feed.send("x", 100 + sentS, 200 * sentS, east(200));
        });

    assertFlies(0.2, 30, t -> 200 * t);
  }

  @Test
  void theAgeOfAReportIsMadeUpFor() {
    GeoPoint earlier = new GeoPoint(0, -600 / M_PER_DEG, 0);
    feed.fleet.onReport(
        new FeedReport("x", "", 0, 3 * Nanos.SECOND, earlier, east(200), NO_ATTITUDE), 0);
    feed.runUntil(8);

    assertFlies(0.2, 7, t -> 200 * t);
    assertThat(feed.present(0, 7)).isFalse();
  }

  @Test
  void aBurstAfterAStallLeavesTheAircraftOnCourse() {
    flyUntil(10);
    feed.runUntil(18);
    assertThat(feed.result().state()).isEqualTo("stalled");
    assertThat(feed.result().silentS()).isEqualTo(9);
    assertThat(feed.fleet.monitor.problems(feed.nowNs))
        .containsExactly("the feed n has brought no new position, for 9 s now");
    for (int t = 10; t < 18; t++) {
      feed.send("x", 5000 + t, 200 * t, east(200));
    }
    flyUntil(30);

    assertFlies(0.2, 30, t -> 200 * t);
    assertThat(feed.result().state()).isEqualTo("receiving");
    assertThat(feed.result().stalls()).isEqualTo(1);
    assertThat(feed.fleet.monitor.problems(feed.nowNs)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"5004", "NaN"})
  void aFeedThatRepeatsItselfNeitherHoldsTheNodeBackNorKeepsIt(double stampS) {
    flyUntil(5);
    feed.runUntil(30, 1, _ -> feed.send("x", stampS, 800, east(200)));

    assertFlies(0.2, 14, t -> 200 * t);
    assertThat(feed.present(0, 14)).isFalse();
    assertThat(feed.occupants()).containsExactly("-");
    assertThat(feed.count(Outcome.REPEATED)).isEqualTo(25);
    assertThat(feed.result().state()).isEqualTo("stalled");
  }

  @Test
  void twoWildPositionsAreSkipped() {
    flyUntil(5);
    feed.runUntil(7, 1, t -> feed.send("x", 5000 + t, 900_000 + 200 * t, east(200)));
    flyUntil(12);

    assertFlies(0.2, 12, t -> 200 * t);
    assertThat(feed.count(Outcome.JUMP)).isEqualTo(2);
  }

  @Test
  void theThirdReportOfAJumpMovesTheNodeAtOnce() {
    flyUntil(5);
    feed.runUntil(12, 1, t -> feed.send("x", 5000 + t, 900_000 + 200 * t, east(200)));

    assertFlies(0.2, 7.2, t -> 200 * t);
    assertFlies(7.200_000_001, 12, t -> 900_000 + 200 * t);
  }

  @Test
  void aSenderWhoseClockRestartsIsFollowedAgainWithoutAJump() {
    flyUntil(5);
    feed.runUntil(11);
    feed.runUntil(30, 1, t -> feed.send("x", t - 11, 200 * t, east(200)));

    assertFlies(0.2, 30, t -> 200 * t);
    assertThat(feed.count(Outcome.REPEATED)).isEqualTo(1);
    assertThat(feed.count(Outcome.JUMP)).isZero();
  }

  @Test
  void oneTimeFarInTheFutureDoesNotShutOutLaterReports() {
    flyUntil(5);
    feed.runUntil(6, 1, t -> feed.send("x", 1e9, 200 * t, east(200)));
    flyUntil(30);

    assertFlies(0.2, 30, t -> 200 * t);
    assertThat(feed.count(Outcome.REPEATED)).isEqualTo(2);
  }

  /** A simulator that runs at half speed reports 40 m/s, and gets 20 m further each real second. */
  @Test
  void aSenderWhoseClockIsSlowIsFollowedAndPointedOut() {
    feed.runUntil(30, 0.1, t -> feed.send("x", t / 2, 20 * t, east(40)));

    for (double t = 1; t < 30; t += 0.037) {
      assertThat(feed.eastM(0, t)).isCloseTo(20 * t, within(20.0));
    }
    assertThat(feed.result().clockRate()).isEqualTo(0.5);
    assertThat(feed.fleet.monitor.problems(feed.nowNs))
        .singleElement()
        .asString()
        .contains("0.5 times");
  }

  @Test
  void aSenderThatPausesIsFollowedAgainWithinASecond() {
    feed.runUntil(10, 0.1, t -> feed.send("x", t, 40 * t, east(40)));
    feed.runUntil(18);
    feed.runUntil(40, 0.1, t -> feed.send("x", t - 8, 40 * (t - 8), east(40)));

    assertFlies(19, 40, t -> 40 * (t - 8));
    assertThat(feed.result().arrivals()).isEqualTo(1);
    assertThat(feed.result().clockRate()).isNull();
  }

  /** 1,100 m in a tenth of a second is far over the limit of 1,200 m/s. */
  @Test
  void frequentReportsShowASmallerJump() {
    feed.runUntil(5, 0.1, t -> feed.send("x", t, 10 * t, east(10)));
    feed.runUntil(5.2, 0.1, t -> feed.send("x", t, 1100 + 10 * t, east(10)));
    feed.runUntil(10, 0.1, t -> feed.send("x", t, 10 * t, east(10)));

    assertFlies(0.2, 10, t -> 10 * t);
    assertThat(feed.count(Outcome.JUMP)).isEqualTo(2);
  }

  @Test
  void aClimbGoesOnBetweenSparseReports() {
    FeedReport.Velocity climb = new FeedReport.Velocity(0, 0, 15);
    feed.runUntil(60, 8, t -> feed.send("x", t, new GeoPoint(0, 0, 15 * t), climb, NO_ATTITUDE));

    for (double t = 12; t < 60; t += 0.37) {
      assertThat(feed.point(0, t).altM()).isCloseTo(15 * t, within(0.01));
    }
  }

  @Test
  void aChangeOfSpeedIsMergedInWithoutAJump() {
    flyUntil(5);
    feed.runUntil(30, 1, t -> feed.send("x", 5000 + t, 400 + 100 * t, east(100)));

    for (double t = 4; t < 20; t += 0.01) {
      assertThat((feed.eastM(0, t + 0.01) - feed.eastM(0, t)) / 0.01).isBetween(0.0, 200.01);
    }
    assertFlies(18, 30, t -> 400 + 100 * t);
  }

  @Test
  void aClimbIsFollowedAndLevelsOffWhenTheReportsEnd() {
    feed.runUntil(
        20, 1, t -> feed.send("x", t, new GeoPoint(0, 0, 1000 + 5 * t), UNKNOWN, NO_ATTITUDE));
    feed.runUntil(30);

    assertThat(feed.point(0, 18.5).altM()).isCloseTo(1092.5, within(0.01));
    // The last update is for 19.2 s, and climbs on for one and a half intervals.
    assertThat(feed.point(0, 28).altM()).isCloseTo(1000 + 5 * 20.7, within(0.01));
  }

  @Test
  void anAircraftWithoutAnAltitudeKeepsItsLastOneOrHasTheFeeds() {
    feed.runUntil(5, 1, t -> send(t, Double.NaN));
    assertThat(feed.point(0, 4).altM()).isEqualTo(77);
    feed.runUntil(6, 1, t -> send(t, 90));
    feed.runUntil(30, 1, t -> send(t, Double.NaN));
    assertThat(feed.point(0, 29).altM()).isCloseTo(90, within(0.01));
  }

  private void send(double timeS, double altM) {
    feed.send("x", timeS, new GeoPoint(0, 0, altM), UNKNOWN, NO_ATTITUDE);
  }

  @Test
  void aReportedAttitudeHoldsUntilItIsOutOfDate() {
    flyUntil(2);
    feed.send("x", 5002, null, UNKNOWN, new Attitude.Angles(-120, 10, -30));
    flyUntil(8);
    assertThat(feed.angles(0)).isEqualTo(new Attitude.Angles(240, 10, -30));
    flyUntil(9);
    assertThat(feed.angles(0)).isEqualTo(new Attitude.Angles(90, 0, 0));
  }

  @Test
  void withoutAnAttitudeTheNoseFollowsThePathAndTheTurnIsCoordinated() {
    double radiusM = 100 / Math.toRadians(3);
    feed.runUntil(
        21,
        1,
        t -> {
          double turnRad = Math.toRadians(3 * t);
          GeoPoint point =
              new GeoPoint(
                  radiusM * Math.sin(turnRad) / M_PER_DEG,
                  radiusM * Math.cos(turnRad) / M_PER_DEG,
                  1000 + 10 * t);
          feed.send("x", t, point, new FeedReport.Velocity(-3 * t, 100, 10), NO_ATTITUDE);
        });

    // The pitch is atan(10 / 100), and the bank of a left turn at 3 degrees a second is atan(vw/g).
    assertThat(feed.angles(0)).isEqualTo(new Attitude.Angles(300, 5.71, -28.1));
  }
}
