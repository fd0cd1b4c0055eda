package io.skymesh.net.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ElasticClockTest {
  private static final long MS = Nanos.MILLISECOND;
  private static final long SECOND = Nanos.SECOND;
  private static final long TOLERANCE_NS = VirtualHost.TOLERANCE_NS;

  private final VirtualHost host = new VirtualHost(1, 300 * MS, SECOND);
  private final VirtualHost.Shard emulator = host.shards.getFirst();
  private final VirtualHost.Daemon daemon = host.daemons.get(1);

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void runsAtRealSpeedAndWakesADaemonOnlyForItsTimers(int shards) {
    VirtualHost idle = new VirtualHost(shards, 300 * MS, SECOND);
    idle.runTo(10_010 * MS);

    assertThat(idle.timeNs()).isCloseTo(10_010 * MS, within(VirtualHost.LATENCY_NS));
    assertThat(idle.daemons.get(0).timers).hasSize(33);
    assertThat(idle.daemons.get(1).timers).hasSize(10);
    assertThat(idle.daemons.get(1).grants).as("and once by each shard").isEqualTo(10 + shards);
  }

  @Test
  void holdsForAStoppedDaemonJustAfterItsTimerAndThenGoesOnAtRealSpeed() {
    host.runTo(1_500 * MS);
    daemon.stopFor(5 * SECOND);
    host.runTo(6_499 * MS);

    assertThat(host.timeNs()).isEqualTo(2 * SECOND + TOLERANCE_NS);
    assertThat(host.reading().heldBy()).isEqualTo(1);
    assertThat(host.daemons.get(0).timers).as("the other waits too").hasSize(6);

    host.runTo(7_500 * MS);
    long heldNs = 4_500 * MS - TOLERANCE_NS + VirtualHost.LATENCY_NS;
    assertThat(host.timeNs()).isEqualTo(7_500 * MS - heldNs);
    assertThat(host.reading().heldNs()).isEqualTo(heldNs);
    assertThat(host.reading().heldBy()).isEqualTo(-1);
    assertThat(host.reading().heldWithAppsNs()).isZero();
  }

  @Test
  void aFrameIsAsLateAsItReallyArrivesUpToTheTolerance() {
    host.runTo(100 * MS);
    emulator.deliver(daemon, Frame.Kind.DATA);
    host.runTo(200 * MS);
    daemon.stopFor(3 * SECOND);
    emulator.deliver(daemon, Frame.Kind.DATA);
    host.runTo(4 * SECOND);

    assertThat(daemon.frames)
        .containsExactly(
            new VirtualHost.Lateness(VirtualHost.LATENCY_NS, VirtualHost.LATENCY_NS),
            new VirtualHost.Lateness(TOLERANCE_NS, TOLERANCE_NS));
  }

  @Test
  void positionReportsComeWithTheNextTimerAndAllBeforeItRuns() {
    host.runTo(100 * MS);
    emulator.deliver(daemon, Frame.Kind.POSITION);
    emulator.deliver(daemon, Frame.Kind.POSITION);
    host.runTo(SECOND - 1);
    assertThat(daemon.frames).isEmpty();

    host.runTo(SECOND + MS);
    assertThat(daemon.framesBeforeTimers).containsExactly(2);
    assertThat(daemon.grants).isEqualTo(2);
  }

  @Test
  void timeDoesNotRunOnThroughAStopOfTheEmulator() {
    host.runTo(1_250 * MS);
    emulator.stopFor(5 * SECOND);
    host.runTo(6_250 * MS);

    assertThat(host.timeNs()).isBetween(1_250 * MS, 1_310 * MS);
  }

  @Test
  void holdsForADaemonThatLacksItsTrajectoryAndNotForOneThatHasGone() {
    daemon.positionsUntilNs = 1_700 * MS;
    host.runTo(5 * SECOND);
    assertThat(host.timeNs()).isEqualTo(1_707 * MS);

    emulator.run(0, () -> emulator.leader.detach(1));
    host.runTo(6 * SECOND);
    assertThat(host.timeNs()).isEqualTo(2_707 * MS);
  }

  @Test
  void holdsForANewDaemonUntilItAttaches() {
    emulator.run(0, () -> emulator.leader.detach(1));
    emulator.run(0, () -> emulator.leader.await(1, 900 * MS));
    host.runTo(5 * SECOND);
    assertThat(host.timeNs()).isEqualTo(800 * MS);
    assertThat(host.reading().heldBy()).isEqualTo(1);

    emulator.run(0, () -> emulator.leader.attach(1, daemon.endpoint));
    host.runTo(5_100 * MS);
    assertThat(host.timeNs()).isGreaterThan(800 * MS);
  }

  @Test
  void aPauseDoesNotCountAsSlowdown() {
    host.pauseAt(1_100 * MS);
    host.runTo(9 * SECOND);
    assertThat(host.timeNs()).isEqualTo(1_100 * MS);

    host.pauseAt(Nanos.NEVER);
    host.runTo(10 * SECOND);
    assertThat(host.timeNs()).isEqualTo(2_100 * MS);
    assertThat(host.reading().heldNs()).isZero();
    assertThat(host.reading().heldWithAppsNs()).isZero();
  }

  @Test
  void aPauseCountsAsAHoldForApplications() {
    host.pauseAt(1_100 * MS);
    host.runTo(900 * MS);
    daemon.run(0, () -> daemon.clock.stamp(true, _ -> {}));
    host.runTo(9_100 * MS);

    assertThat(host.reading().heldWithAppsNs()).isCloseTo(8 * SECOND, within(50 * MS));
  }

  /** An application sends at 0.9 s, and the daemon is stopped from just before a later timer. */
  @ParameterizedTest
  @CsvSource({"1, 49, 0, 0", "1, 550, 500, 500", "2, 550, 500, 500", "3, 550, 550, 0"})
  void holdsCountAgainstApplicationsOnlyWhileTheyHaveTraffic(
      long second, long stopMs, long heldMs, long withAppsMs) {
    host.runTo(900 * MS);
    daemon.run(0, () -> daemon.clock.stamp(true, _ -> {}));
    host.runTo(second * SECOND - 1);
    daemon.stopFor(stopMs * MS);
    host.runTo(5 * SECOND);

    assertThat(host.reading().heldNs()).isCloseTo(heldMs * MS, within(MS));
    assertThat(host.reading().heldWithAppsNs()).isCloseTo(withAppsMs * MS, within(MS));
  }

  /** The hold is from 4 s on, long after the application's only packet at 0.9 s. */
  @ParameterizedTest
  @CsvSource({"900, 10000", "4500, 0"})
  void aHoldCountsAgainstAPacketThatARouterHasKeptThroughIt(long sentMs, long withAppsMs) {
    host.runTo(900 * MS);
    daemon.run(0, () -> daemon.clock.stamp(true, _ -> {}));
    host.runTo(4 * SECOND - 1);
    daemon.stopFor(10 * SECOND);
    host.runTo(15 * SECOND);
    Trace trace = new Trace(new AppFlow(1, 0).id(), sentMs * MS, 0, 0, 0);
    Frame frame = new Frame(0, 1, 0, Frame.Kind.DATA, trace, host.timeNs(), new byte[0]);
    for (int hop = 0; hop < 2; hop++) {
      emulator.run(0, () -> emulator.leader.onTransmit(new AirMessage.Transmit(0, frame)));
    }
    host.runTo(16 * SECOND);

    assertThat(host.reading().heldWithAppsNs()).isCloseTo(withAppsMs * MS, within(MS));
  }

  @Test
  void aFrameThatComesWithoutItsGrantIsNoticed() {
    host.runTo(100 * MS);
    Iterator<Boolean> losses = List.of(true).iterator();
    host.lost = () -> losses.hasNext() && losses.next();
    emulator.deliver(daemon, Frame.Kind.DATA);
    host.runTo(2 * SECOND);

    assertThat(daemon.frames).hasSize(1);
    assertThat(daemon.missedGrants).isOne();
  }

  @Test
  void inputFromOutsideIsStampedWithScenarioTimeAfterAHold() {
    host.runTo(100 * MS);
    host.daemons.get(0).stopFor(2_200 * MS);
    host.runTo(2_500 * MS);
    List<Long> stamps = new ArrayList<>();
    long timeNs = host.timeNs();
    daemon.run(0, () -> daemon.clock.stamp(false, stamps::add));
    host.runTo(2_600 * MS);

    assertThat(timeNs).isCloseTo(500 * MS, within(MS));
    assertThat(stamps).hasSize(1);
    assertThat(stamps.getFirst()).isBetween(timeNs, timeNs + 3 * VirtualHost.LATENCY_NS);
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1, 0.02", "2, 0", "3, 0.02"})
  void underRandomStopsAndLossesLatenessIsBoundedAndNeverUnderstatedAndNoClockGoesBack(
      int shards, double loss) {
    Random random = new Random(shards);
    long[] periodsNs = random.longs(6, 20 * MS, 200 * MS).toArray();
    VirtualHost unreliable = new VirtualHost(shards, periodsNs);
    List<VirtualHost.Role> roles = new ArrayList<>(unreliable.daemons);
    roles.addAll(unreliable.shards);
    unreliable.lost = () -> random.nextDouble() < loss;
    long[] lastNs = new long[periodsNs.length + 1];
    Arrays.fill(lastNs, Long.MIN_VALUE);
    for (int step = 0; step < 3_000; step++) {
      if (random.nextInt(20) == 0) {
        roles.get(random.nextInt(roles.size())).stopFor(random.nextLong(300 * MS));
      }
      VirtualHost.Daemon receiver = unreliable.daemons.get(random.nextInt(periodsNs.length));
      receiver.home().deliver(receiver, Frame.Kind.DATA);
      unreliable.runTo(unreliable.wallNs + random.nextLong(20 * MS));
      for (int i = 0; i < lastNs.length; i++) {
        long nowNs =
            i == periodsNs.length ? unreliable.timeNs() : unreliable.daemons.get(i).clock.nowNs();
        assertThat(nowNs).isGreaterThanOrEqualTo(lastNs[i]);
        lastNs[i] = nowNs;
      }
    }
    unreliable.lost = () -> false;
    unreliable.runTo(unreliable.wallNs + 2 * SECOND);

    assertThat(unreliable.timeNs()).as("slowed, and not stuck").isBetween(3 * SECOND, 28 * SECOND);
    // Another shard can be one step of 2 ms ahead.
    long limitNs = TOLERANCE_NS + (shards == 1 ? 0 : 2 * MS);
    for (VirtualHost.Daemon each : unreliable.daemons) {
      assertThat((long) each.timers.size())
          .isCloseTo(unreliable.timeNs() / periodsNs[each.address], within(1L));
      assertThat(each.timers).allMatch(late -> late.trueNs() <= limitNs);
      assertThat(each.frames).isNotEmpty().allMatch(late -> late.trueNs() <= limitNs);
      // A frame whose grant was lost is timed by an older grant, so its lateness may be wrong. A
      // real run counts the lost grant as a drop of the host.
      if (loss == 0) {
        assertThat(each.missedGrants).isZero();
        assertThat(each.frames).allMatch(late -> late.observedNs() >= late.trueNs());
      }
    }
  }
}
