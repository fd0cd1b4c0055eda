package io.skymesh.net.role;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportInterval;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.StateMachine;
import io.skymesh.core.time.TimeMapping;
import io.skymesh.net.socket.Sockets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * A role's host in virtual time, between a scripted controller and a machine that only has timers.
 */
class RoleHostTest {
  private static final long MS = Nanos.MILLISECOND;
  private static final long SECOND = Nanos.SECOND;

  /** The controller's clock differs from the host's, so a mix-up of the two shows. */
  private static final long CLOCK_OFFSET_NS = 777 * SECOND;

  /** Scenario time 0 comes one second into each test. */
  private static final TimeMapping REAL_SPEED =
      new TimeMapping(CLOCK_OFFSET_NS + SECOND, 1, List.of());

  private final VirtualLoop time = new VirtualLoop();
  private final FakeLink link = new FakeLink(time, CLOCK_OFFSET_NS);
  private final FakeRole role = new FakeRole();
  private final Timers machine = new Timers();
  private final RoleHost host = new RoleHost(time.loop(), link::deliverTo, role);

  /** A timer of the machine, the scenario time that it was given, and the host's clock then. */
  private record Fired(long dueNs, long timeNs, long hostNs) {}

  @BeforeEach
  void open() {
    host.open(0.25);
  }

  private void receive(ControlMessage message) {
    link.listener.onMessage(message);
    time.runTo(time.nowNs());
  }

  private void start(TimeMapping mapping, long... timersNs) {
    LongStream.of(timersNs).forEach(machine.pendingNs::add);
    host.drive(machine);
    receive(new ControlMessage.Start(mapping, 0, ReportInterval.of(1)));
  }

  private static ControlMessage counts(int round, boolean halted) {
    return new ControlMessage.NodeCounts(round, halted, null);
  }

  @Test
  void sendsTheRolesHelloFromItsOwnLoopOnceConnected() {
    assertThat(link.opened).isTrue();
    link.listener.onConnected(Sockets.LOOPBACK);
    assertThat(link.sent).as("the link's thread must not call the role").isEmpty();

    time.runTo(0);

    assertThat(link.sent).containsExactly(role.hello(Sockets.LOOPBACK));
  }

  @Test
  void handsOtherMessagesToTheRoleOnItsOwnLoopAndThenFlushes() {
    link.listener.onMessage(new ControlMessage.UseUnicast());
    assertThat(role.received).isEmpty();

    time.runTo(0);

    assertThat(role.received).containsExactly(new ControlMessage.UseUnicast());
    assertThat(role.flushes).isOne();
  }

  @Test
  void runsNothingBeforeTimeStarts() {
    machine.pendingNs.add(0L);
    host.drive(machine);
    host.turn();
    time.runTo(Nanos.MINUTE);

    assertThat(host.started()).isFalse();
    assertThat(host.nowNs()).isZero();
    assertThat(machine.fired).isEmpty();
  }

  @Test
  void firesEachTimerAtItsInstantAndFlushesAfterIt() {
    start(REAL_SPEED, 250 * MS, 2 * SECOND);
    assertThat(host.nowNs()).isEqualTo(-SECOND);
    role.flushes = 0;

    time.runTo(1_250 * MS - 1);
    assertThat(machine.fired).isEmpty();
    time.runTo(Nanos.MINUTE);

    assertThat(machine.fired)
        .containsExactly(
            new Fired(250 * MS, 250 * MS, 1_250 * MS),
            new Fired(2 * SECOND, 2 * SECOND, 3 * SECOND));
    assertThat(role.flushes).as("an idle role is not woken").isEqualTo(2);
    assertThat(role.received).isEmpty();
  }

  @Test
  void aFixedScaleStretchesTheWait() {
    start(new TimeMapping(CLOCK_OFFSET_NS + SECOND, 4, List.of()), 500 * MS);
    time.runTo(Nanos.MINUTE);

    assertThat(machine.fired).containsExactly(new Fired(500 * MS, 500 * MS, 3 * SECOND));
  }

  @Test
  void anEarlierTimerMovesTheWakeUpAndALaterOneDoesNot() {
    start(REAL_SPEED, 5 * SECOND);
    machine.pendingNs.add(2 * SECOND);
    host.rearm();
    host.wakeAt(CLOCK_OFFSET_NS + 4 * SECOND);
    time.runTo(Nanos.MINUTE);

    assertThat(machine.fired).extracting(Fired::hostNs).containsExactly(3 * SECOND, 6 * SECOND);
  }

  @Test
  void afterAStallItCatchesUpInStepsBetweenWhichOtherTasksRun() {
    start(REAL_SPEED, SECOND, 2 * SECOND, 3 * SECOND);
    time.stall(10 * SECOND);
    time.runTo(10 * SECOND);
    assertThat(machine.fired).containsExactly(new Fired(SECOND, 9 * SECOND, 10 * SECOND));

    time.runTo(10 * SECOND + 2);

    assertThat(machine.fired)
        .extracting(Fired::dueNs)
        .containsExactly(SECOND, 2 * SECOND, 3 * SECOND);
  }

  @Test
  void advanceDoesWhatIsDueButLeavesTheFlushToItsCaller() {
    start(REAL_SPEED);
    role.flushes = 0;
    machine.pendingNs.add(-SECOND);

    host.advance();

    assertThat(machine.fired).hasSize(1);
    assertThat(role.flushes).isZero();
  }

  @Test
  void aPauseDelaysTimersByItsLength() {
    start(REAL_SPEED, 3 * SECOND);
    TimeMapping paused = REAL_SPEED.paused(CLOCK_OFFSET_NS + 2 * SECOND, 0);
    receive(new ControlMessage.Retime(paused));
    time.runTo(20 * SECOND);
    assertThat(host.nowNs()).isEqualTo(SECOND);
    assertThat(machine.fired).isEmpty();

    receive(new ControlMessage.Retime(paused.resumed(CLOCK_OFFSET_NS + 22 * SECOND)));
    time.runTo(Nanos.MINUTE);

    assertThat(machine.fired).containsExactly(new Fired(3 * SECOND, 3 * SECOND, 24 * SECOND));
  }

  @Test
  void elasticTimeComesFromTheRolesOwnClock() {
    machine.pendingNs.addAll(List.of(4 * SECOND, 9 * SECOND));
    host.drive(machine);
    receive(new ControlMessage.Start(null, 5 * SECOND, ReportInterval.of(1)));
    time.runTo(Nanos.MINUTE);

    assertThat(host.clock()).isSameAs(role.clock);
    assertThat(machine.fired).containsExactly(new Fired(4 * SECOND, 5 * SECOND, 0));
    assertThat(role.clock.armedNs).isEqualTo(9 * SECOND);
  }

  @Test
  void aHaltReleasesAnElasticClockSoThatOtherRolesDoNotWait() {
    start(null, SECOND);
    assertThat(role.clock.halted).isFalse();

    receive(new ControlMessage.Poll(1, true));

    assertThat(role.clock.halted).isTrue();
  }

  @Test
  void aPollIsAnsweredWithItsRoundAndTheRoleGoesOn() {
    start(REAL_SPEED, SECOND);
    receive(new ControlMessage.Poll(7, false));
    time.runTo(Nanos.MINUTE);

    assertThat(link.sent).containsExactly(counts(7, false));
    assertThat(machine.fired).hasSize(1);
  }

  @Test
  void aRoleThatIsNotSetUpLeavesAPollUnanswered() {
    role.setUp = false;
    receive(new ControlMessage.Poll(1, false));

    assertThat(link.sent).isEmpty();
    assertThat(host.running()).isTrue();
  }

  @Test
  void aHaltIsFinalAndLaterHeartbeatsCannotOverwriteTheLastCounts() {
    start(REAL_SPEED, SECOND);
    receive(new ControlMessage.Poll(1, true));
    receive(new ControlMessage.Poll(2, false));
    link.reportsNs.clear();
    link.heartbeatsNs.clear();
    role.heartbeats = 0;
    time.runTo(3 * SECOND);

    assertThat(link.sent).startsWith(counts(1, true));
    assertThat(host.running()).isFalse();
    assertThat(machine.fired).isEmpty();
    assertThat(link.heartbeatsNs).containsExactly(SECOND, 2 * SECOND, 3 * SECOND);
    assertThat(link.reportsNs).isEmpty();
    assertThat(role.heartbeats).isZero();
  }

  @Test
  void theEndOfTheRunStopsTheMachine() {
    start(REAL_SPEED, SECOND);
    link.done.complete(null);
    time.runTo(Nanos.MINUTE);

    assertThat(host.done()).isCompleted();
    assertThat(host.controllerGone()).isNotDone();
    assertThat(machine.fired).isEmpty();
  }

  @Test
  void beforeItsSetupARoleSendsBareHeartbeatsAndChecksTheController() {
    time.runTo(13 * SECOND);

    // A quarter of the 30 s between reports is 7.5 s, and heartbeats are 5 s apart.
    assertThat(link.heartbeatsNs).containsExactly(2_500 * MS, 7_500 * MS, 12_500 * MS);
    assertThat(link.silenceChecks).isEqualTo(3);
    assertThat(link.reportsNs).isEmpty();
    assertThat(role.heartbeats).isZero();
  }

  @Test
  void theStartReplacesTheHeartbeatsAndOnlySomeOfThemCarryAReport() {
    time.runTo(3 * SECOND);
    link.heartbeatsNs.clear();
    host.drive(machine);
    receive(new ControlMessage.Start(REAL_SPEED, 0, ReportInterval.of(10).withPhase(0.625)));
    time.runTo(23 * SECOND);

    // The first report is due 6.25 s after the start.
    assertThat(link.heartbeatsNs).containsExactly(4_250 * MS, 9_250 * MS, 14_250 * MS, 19_250 * MS);
    assertThat(link.reportsNs).containsExactly(9_250 * MS, 19_250 * MS);
    assertThat(link.lastReport).isEqualTo(counts(ControlMessage.UNASKED, false));
    assertThat(role.countsWanted)
        .as("metrics are renewed each time")
        .containsExactly(false, true, false, true);
    assertThat(role.heartbeats).isEqualTo(4);
  }

  @Test
  void aFailureOfTheMachineEndsTheRoleWithItsCause() {
    machine.failure = new RunFailedException("the router gave up");
    start(REAL_SPEED, SECOND, 2 * SECOND);
    time.runTo(Nanos.MINUTE);

    assertThatThrownBy(() -> host.done().getNow(null)).cause().isSameAs(machine.failure);
    assertThat(machine.fired).hasSize(1);
  }

  @Test
  void aBugInAHeartbeatIsReportedAsAnInternalErrorAndHeartbeatsGoOn() {
    start(REAL_SPEED);
    role.heartbeatFailure = new IllegalStateException("boom");
    time.runTo(3 * SECOND);

    assertThatThrownBy(() -> host.done().getNow(null))
        .hasMessageContaining("internal error: java.lang.IllegalStateException: boom");
    assertThat(link.heartbeatsNs).endsWith(2 * SECOND, 3 * SECOND);
  }

  @Test
  void aSocketThatCannotBeOpenedFailsTheRole() {
    role.controlFailure = new IOException("Address already in use");
    receive(new ControlMessage.UseUnicast());

    assertThatThrownBy(() -> host.done().getNow(null))
        .hasMessageContaining("cannot set up its UDP socket")
        .hasRootCauseMessage("Address already in use");
  }

  private final class Timers implements StateMachine {
    final TreeSet<Long> pendingNs = new TreeSet<>();
    final List<Fired> fired = new ArrayList<>();
    RuntimeException failure;

    @Override
    public long nextDeadlineNs() {
      return pendingNs.isEmpty() ? Nanos.NEVER : pendingNs.first();
    }

    /** Fires one timer at most, because a real machine also does a bounded amount in one call. */
    @Override
    public void advance(long nowNs) {
      if (nextDeadlineNs() <= nowNs) {
        fired.add(new Fired(pendingNs.removeFirst(), nowNs, time.nowNs()));
        if (failure != null) {
          throw failure;
        }
      }
    }
  }
}
