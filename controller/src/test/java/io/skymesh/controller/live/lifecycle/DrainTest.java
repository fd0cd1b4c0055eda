package io.skymesh.controller.live.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleConnection;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ControlMessage.Poll;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.RunStats;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The end of a run in virtual time, with an emulator and two nodes whose counters the test sets.
 */
class DrainTest {
  private static final long POLL_NS = 100 * Nanos.MILLISECOND;

  /** The controller's clock has an arbitrary origin. */
  private static final long START_NS = 1_000 * Nanos.SECOND;

  private final RoleRegistry roles = new RoleRegistry(List.of(node(0, "a"), node(1, "b")), 1);
  private final Role emulator = new Role(roles.shards().getFirst());
  private final Role a = new Role(roles.nodes().get(0));
  private final Role b = new Role(roles.nodes().get(1));
  private final Drain drain = new Drain(roles, START_NS);
  private long nowNs = START_NS;

  private final class Role implements RoleConnection {
    final Registration registration;
    final List<Poll> polls = new ArrayList<>();
    boolean answers = true;
    boolean finished = true;
    long sent;
    long received;

    Role(Registration registration) {
      this.registration = registration;
      roles.connect(registration, this, "", 0);
    }

    @Override
    public void send(ControlMessage message) {
      polls.add((Poll) message);
    }

    @Override
    public void close() {
      throw new AssertionError("a drain must leave the connections open");
    }

    void answerLatestPoll() {
      if (answers) {
        CounterValues counters =
            CounterValues.ZERO
                .with(Counter.MESSAGES_SENT, sent)
                .with(Counter.MESSAGES_RECEIVED, received);
        int round = polls.getLast().round();
        if (registration.isNode()) {
          registration.onCounts(
              new ControlMessage.NodeCounts(
                  round, false, new NodeStats(counters, Map.of(), null, finished, null)));
        } else {
          registration.onCounts(
              new ControlMessage.ChannelCounts(
                  round, new ChannelStats(counters, Map.of(), finished)));
        }
      }
    }
  }

  private static NodeSpec node(int address, String id) {
    return new NodeSpec(address, id, List.of(), 0, Map.of(), 0, Map.of());
  }

  private RunStats step(long spanNs) {
    return step(spanNs, false);
  }

  /** The roles answer, time passes, and the controller ticks. */
  private RunStats step(long spanNs, boolean anySilent) {
    List.of(emulator, a, b).forEach(Role::answerLatestPoll);
    nowNs += spanNs;
    return drain.advance(nowNs, anySilent);
  }

  /** Returns after how many further polls the roles are told to halt. */
  private int pollsUntilHalt() {
    int polls = 0;
    while (!isHalting()) {
      assertThat(step(POLL_NS)).isNull();
      assertThat(++polls).isLessThan(100);
    }
    return polls;
  }

  private boolean isHalting() {
    return a.polls.getLast().halt();
  }

  @Test
  void everyRoleIsHaltedOnceTwoRoundsShowTheSameCounts() {
    a.sent = 5;
    emulator.received = 5;
    pollsUntilHalt();

    assertThat(List.of(emulator, a, b))
        .allSatisfy(
            role ->
                assertThat(role.polls)
                    .containsExactly(new Poll(1, false), new Poll(2, false), new Poll(3, true)));
  }

  @Test
  void theResultIsWhatTheRolesCountedAfterTheyHalted() {
    pollsUntilHalt();
    b.received = 9;
    b.answers = false;
    assertThat(step(POLL_NS)).as("b's counts are from before its halt").isNull();

    b.answers = true;

    assertThat(step(1).get(Counter.MESSAGES_RECEIVED)).isEqualTo(9);
    assertThat(b.polls).hasSize(3);
  }

  @Test
  void pollsAreATenthOfASecondApart() {
    for (int polls = 1; polls <= 2; polls++) {
      step(POLL_NS - 1);
      assertThat(a.polls).hasSize(polls);
      step(1);
      assertThat(a.polls).hasSize(polls + 1);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theNextPollWaitsForTheSlowestRole(boolean slowIsNode) {
    step(POLL_NS);
    Role slow = slowIsNode ? b : emulator;
    slow.answers = false;
    step(Nanos.SECOND);
    assertThat(a.polls).hasSize(2);

    slow.answers = true;
    step(1);

    assertThat(a.polls).hasSize(3);
  }

  @Test
  void noRoleIsHaltedWhileMessagesStillMove() {
    for (int round = 0; round < 10; round++) {
      emulator.sent++;
      b.received++;
      step(POLL_NS);
      assertThat(isHalting()).isFalse();
    }

    assertThat(pollsUntilHalt()).isOne();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void noRoleIsHaltedWhileOneHasWorkLeftFromBeforeTheEnd(boolean behindIsNode) {
    Role behind = behindIsNode ? b : emulator;
    behind.finished = false;
    for (int round = 0; round < 10; round++) {
      step(POLL_NS);
      assertThat(isHalting()).isFalse();
    }
    behind.finished = true;

    assertThat(pollsUntilHalt()).isOne();
  }

  @Test
  void missingMessagesGetFourQuietRoundsToArrive() {
    a.sent = 5;
    emulator.received = 3;

    assertThat(pollsUntilHalt()).as("the first round has nothing to compare with").isEqualTo(1 + 4);
  }

  @Test
  void aMessageThatArrivesLateRestartsTheQuietRounds() {
    a.sent = 5;
    emulator.received = 3;
    for (int round = 0; round < 4; round++) {
      step(POLL_NS);
    }
    emulator.received = 4;

    assertThat(pollsUntilHalt()).isEqualTo(1 + 4);
  }

  @Test
  void aRunThatNeverGetsQuietIsHaltedAfterFiveSeconds() {
    while (nowNs < START_NS + 5 * Nanos.SECOND) {
      a.sent++;
      step(POLL_NS);
    }
    assertThat(isHalting()).isFalse();

    step(1);

    assertThat(isHalting()).isTrue();
    assertThat(step(1).get(Counter.MESSAGES_SENT)).isEqualTo(50);
  }

  @Test
  void aRoleThatNeverAnswersIsHaltedTooAndFailsTheRunAMinuteLater() {
    b.answers = false;
    step(5 * Nanos.SECOND + 1);
    assertThat(b.polls).containsExactly(new Poll(1, false), new Poll(2, true));

    assertThat(step(Nanos.MINUTE)).isNull();

    assertThatThrownBy(() -> step(1))
        .isInstanceOf(RunFailedException.class)
        .hasMessage("node b does not answer");
  }

  @Test
  void theMinuteDoesNotRunWhileARoleIsKnownToBeSilent() {
    pollsUntilHalt();
    emulator.answers = false;
    assertThat(step(10 * Nanos.MINUTE, true)).isNull();

    assertThat(step(Nanos.MINUTE)).isNull();

    assertThatThrownBy(() -> step(1)).hasMessage("the channel emulator does not answer");
  }

  @Test
  void aSilentRoleDoesNotDelayThePollsBeforeTheHalt() {
    step(POLL_NS, true);

    assertThat(a.polls).hasSize(2);
  }

  @Test
  void answersThatComeAfterAStallOfTheControllerStillFinishTheRun() {
    pollsUntilHalt();

    assertThat(step(10 * Nanos.MINUTE)).isNotNull();
  }
}
