package io.skymesh.controller.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Roles that stay connected but go quiet, as when a worker loses its link. Time is virtual. */
class SilenceTest extends ScriptedRun {
  @BeforeEach
  void startTwo(@TempDir Path folder) throws IOException {
    start(folder, 2, "duration=10min");
  }

  @Test
  void aSilentNodeIsNamedWithinFifteenSecondsAndFailsTheRunAfterTheStatedTime() {
    responsive.remove(b);
    advance(4);
    assertThat(status().problems()).as("a short pause is no silence").isEmpty();

    advance(11);
    assertThat(status().silent()).containsExactly("node b");
    assertThat(status().nodesReady()).isOne();
    assertThat(status().problems())
        .containsExactly("node b is silent, for 15 s now; the run fails after 120 s");

    assertFailsJustAfter(105, "node b was silent for over 120 s");
  }

  @Test
  void beforeTheStartASilenceIsAProblemOnlyAfterAMinute(@TempDir Path folder) throws IOException {
    open(folder);
    responsive.remove(newNode(0));
    advance(59);
    assertThat(status().silent()).containsExactly("node a");
    assertThat(status().problems()).isEmpty();

    advance(2);
    assertThat(status().problems()).containsExactly("node a is silent, for 61 s now");
  }

  @Test
  void aSilentNodeAmongAThousandIsNamedAsSoon(@TempDir Path folder) throws IOException {
    start(
        folder,
        1_000,
        "duration=1min",
        "nodes=[{generate: airline, count: 1000}]",
        "traffic=",
        "events=");
    responsive.remove(b);

    advance(15);

    assertThat(status().silent()).hasSize(1);
  }

  @Test
  void anOutageAtTheVeryEndHasTheSameTimeout(@TempDir Path folder) throws IOException {
    start(folder, 2, "duration=12s");
    responsive.remove(b);

    assertFailsJustAfter(120, "node b was silent for over 120 s");
  }

  @Test
  void anOutageThatHasEndedStillMakesTheRunInvalid() {
    responsive.removeAll(List.of(a, b));
    advance(60);
    responsive.addAll(List.of(a, b));
    advance(1);

    assertThat(status().problems()).isEmpty();
    assertThat(status().invalidBecause())
        .containsExactly(
            "node a and node b were silent from 10.0 s to 70.1 s; the model's drops in that span,"
                + " such as no_route, are in doubt");
  }

  @Test
  void aNodeThatReachesTheControllerButNotTheEmulatorIsNamedToo() {
    a.deliver(new ControlMessage.EmulatorReach(false));
    advance(3);
    assertThat(status().problems().getFirst())
        .startsWith("node a is cut off from the channel emulator");

    a.deliver(new ControlMessage.EmulatorReach(true));
    advance(1);
    assertThat(status().silent()).isEmpty();
    assertThat(status().invalidBecause()).hasSize(1);
  }

  @Test
  void aSilentEmulatorAloneIsNamedAndItsSuccessorIsAnnounced() {
    assertThat(newEmulator("10.0.0.9").received)
        .contains(new ControlMessage.Failed("the channel emulator has already registered"));
    responsive.remove(emulator);
    advance(5);
    List.of(a, b).forEach(node -> node.deliver(new ControlMessage.EmulatorReach(false)));
    advance(20);
    assertThat(status().silent()).containsExactly("the channel emulator");

    newEmulator("10.0.0.2");

    assertThat(a.received)
        .contains(
            new ControlMessage.ShardMoved(0, new ControlMessage.Listening("10.0.0.2", 1, null, 0)));
    List.of(a, b).forEach(node -> node.deliver(new ControlMessage.EmulatorReach(true)));
    advance(200);
    assertThat(status().silent()).isEmpty();
    assertThat(controller.report()).isNotDone();
  }

  @Test
  void aSilentDaemonIsReplacedButALiveOneIsNot() {
    responsive.remove(a);
    advance(15);

    assertThat(newNode(1).received)
        .containsExactly(new ControlMessage.Failed("node b has already registered"));
    assertThat(newNode(0).received).hasAtLeastOneElementOfType(ControlMessage.NodeSetup.class);

    controller.onClosed(a, nowNs);
    advance(200);
    assertThat(controller.report()).isNotDone();
    assertThat(status().invalidBecause()).hasSize(2);
  }

  @Test
  void aStallOfTheControllerMarksNoRoleAsSilent() {
    nowNs += Nanos.MINUTE;
    controller.tick(nowNs);
    advance(10);

    assertThat(status().invalidBecause()).isEmpty();
  }
}
