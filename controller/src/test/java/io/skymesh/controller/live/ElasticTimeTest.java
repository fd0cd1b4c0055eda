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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The controller's side of elastic time. The emulator's clock is scripted. */
class ElasticTimeTest extends ScriptedRun {
  private long timeNs = -Nanos.SECOND;
  private long heldNs;
  private double speed = 1;
  private boolean appsSeen;
  private long heldWithAppsNs;
  private int heldBy = -1;

  @BeforeEach
  void startElastic(@TempDir Path folder) throws IOException {
    start(folder, 2, "duration=10min", "timeScale=auto");
  }

  @Override
  void beforeTick() {
    if (responsive.contains(emulator)) {
      long stepNs = (long) (TICK_NS * speed);
      timeNs += stepNs;
      heldNs += TICK_NS - stepNs;
      emulator.deliver(
          new ControlMessage.TimeReading(timeNs, nowNs, heldNs, appsSeen, heldWithAppsNs, heldBy));
    }
  }

  private List<ControlMessage.Pace> paces() {
    return emulator.received.stream()
        .filter(ControlMessage.Pace.class::isInstance)
        .map(ControlMessage.Pace.class::cast)
        .toList();
  }

  @Test
  void theStatusFollowsTheEmulatorAsItSlowsAndSpeedsUp() {
    assertThat(List.of(status().timeScale(), status().slowdown(), status().speed()))
        .containsOnly(1.0);

    speed = 0.25;
    advance(40);
    assertThat(status().timeS()).isEqualTo(20);
    assertThat(status().speed()).isEqualTo(0.25);
    assertThat(status().slowdown()).isEqualTo(50.0 / 20);
    assertThat(status().heldFor()).isNull();

    speed = 1;
    advance(10);
    assertThat(status().speed()).isOne();
    assertThat(status().slowdown()).isEqualTo(60.0 / 30);
    assertThat(status().timeScale()).isOne();
  }

  @Test
  void aSilenceDuringWhichTimeWasHeldIsReportedButLeavesTheRunValid() {
    holdFor(b, 1);
    advance(60);
    assertThat(status().heldFor()).isEqualTo("node b");
    assertThat(status().speed()).isZero();
    assertThat(status().silent()).containsExactly("node b");

    responsive.add(b);
    speed = 1;
    heldBy = -1;
    advance(1);
    assertThat(status().heldFor()).isNull();
    assertThat(status().invalidBecause()).isEmpty();
  }

  @Test
  void aSilenceInvalidatesARunWithRealApplications() {
    appsSeen = true;
    responsive.remove(b);
    advance(20);

    assertThat(status().invalidBecause()).singleElement().asString().contains("node b was silent");
  }

  @Test
  void anOrderThatASilentRoleMayHaveMissedInvalidatesTheRun() {
    controller.orderHandler().addFault("{stop: a, for: 1s}", nowNs);
    advance(5);
    responsive.remove(b);
    advance(20);
    assertThat(status().invalidBecause()).as("one that came before").isEmpty();

    controller.orderHandler().addFault("{stop: a}", nowNs);
    advance(1);
    responsive.add(b);
    advance(1);
    assertThat(status().invalidBecause()).singleElement().asString().contains("node b was silent");
  }

  @Test
  void aStallOfTheControllerDoesNotCountAsAHold() {
    nowNs += 10 * Nanos.MINUTE;
    controller.tick(nowNs);
    advance(1);

    assertThat(controller.report()).isNotDone();
  }

  @Test
  void aHoldUnderRealTrafficShowsInTheStatusAtOnce() {
    assertThat(status().degradedBecause()).isEmpty();

    appsSeen = true;
    heldWithAppsNs = 250 * Nanos.MILLISECOND;
    advance(0.05);

    assertThat(status().degradedBecause())
        .singleElement()
        .asString()
        .startsWith("time stood still for 0.250 s while real applications");
  }

  private void holdFor(Role role, int address) {
    responsive.remove(role);
    speed = 0;
    heldBy = address;
  }

  @Test
  void aHoldForASilentRoleFailsAfterTheStatedTime() {
    holdFor(b, 1);
    assertFailsJustAfter(120, "node b was silent for over 120 s");
  }

  @Test
  void aHoldForARoleThatStillSendsHeartbeatsFailsAfterTheGracePeriod() {
    holdFor(null, 0);
    assertFailsJustAfter(135, "time was held for node a for over 120 s");
  }

  @Test
  void timeStandsWhileTheEmulatorIsSilent() {
    responsive.remove(emulator);
    advance(30);

    assertThat(status().timeS()).isBetween(10.0, 10.05);
    assertThat(status().heldFor()).isEqualTo("the channel emulator");
  }

  @Test
  void aPauseIsSetAheadOfTheClockAndIsNoHold() {
    controller.orderHandler().pause(true, nowNs);
    assertThat(paces().getLast().pauseNs()).isEqualTo(10_300 * Nanos.MILLISECOND);

    advance(0.3);
    speed = 0;
    advance(200);
    assertThat(status().heldFor()).isNull();
    assertThat(controller.report()).isNotDone();

    controller.orderHandler().pause(false, nowNs);
    assertThat(paces().getLast().pauseNs()).isEqualTo(Nanos.NEVER);
  }

  @ParameterizedTest
  @CsvSource({"33, seed=1, false", "32, seed=1, true", "33, 'apps=[{nodes: all, run: ls}]', true"})
  void onlyLargeRunsWithoutApplicationsSkipTheWarmUp(
      int nodes, String extra, boolean warmUp, @TempDir Path folder) throws IOException {
    timeNs = -Nanos.SECOND;
    start(
        folder,
        nodes,
        "duration=1min",
        "timeScale=auto",
        "nodes=[{generate: airline, count: " + nodes + "}]",
        "traffic=",
        "events=",
        extra);

    assertThat(a.received)
        .filteredOn(ControlMessage.NodeSetup.class::isInstance)
        .singleElement()
        .hasFieldOrPropertyWithValue("warmUp", warmUp);
  }
}
