package io.skymesh.controller.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.registry.RoleConnection;
import io.skymesh.controller.live.status.Status;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.Token;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs a controller in virtual time, with roles whose messages the test scripts. */
abstract class ScriptedRun {
  static final long TICK_NS = 50 * Nanos.MILLISECOND;
  private static final long TIMEOUT_NS = 2 * Nanos.MINUTE;

  final List<Role> responsive = new ArrayList<>();
  ControllerMachine controller;
  Role emulator;
  Role a;
  Role b;
  long nowNs;

  final class Role implements RoleConnection {
    final List<ControlMessage> received = new ArrayList<>();

    Role(ControlMessage... firstMessages) {
      responsive.add(this);
      Stream.of(firstMessages).forEach(this::deliver);
    }

    @Override
    public void send(ControlMessage message) {
      received.add(message);
    }

    @Override
    public void close() {
      responsive.remove(this);
    }

    void deliver(ControlMessage message) {
      controller.onMessage(this, message, nowNs);
    }
  }

  Role newEmulator(String host) {
    return new Role(
        new ControlMessage.ChannelHello(ControlMessage.PROTOCOL, "", ""),
        new ControlMessage.Listening(host, 1, null, 0));
  }

  Role newNode(int slot) {
    Role node =
        new Role(new ControlMessage.NodeHello(ControlMessage.PROTOCOL, "", slot, "", false));
    if (responsive.contains(node)) {
      node.deliver(new ControlMessage.Ready(Transport.UNICAST));
    }
    return node;
  }

  /** Makes a run that only the emulator has joined. */
  void open(Path folder, String... overrides) throws IOException {
    responsive.clear();
    controller =
        new ControllerMachine(
            TwoNodeScenario.load(folder, overrides),
            1,
            Deployment.inCluster(Token.NONE, TIMEOUT_NS, new Deployment.Pods() {}),
            new AtomicLong()::incrementAndGet);
    emulator = newEmulator("10.0.0.1");
  }

  /** Starts a run, and advances it to ten seconds of scenario time. */
  void start(Path folder, int nodes, String... overrides) throws IOException {
    open(folder, overrides);
    a = newNode(0);
    b = newNode(1);
    IntStream.range(2, nodes).forEach(this::newNode);
    while (status().timeS() < 10) {
      advance(0.05);
    }
  }

  void advance(double seconds) {
    for (long endNs = nowNs + Nanos.ofSeconds(seconds); nowNs < endNs; ) {
      nowNs += TICK_NS;
      List.copyOf(responsive).forEach(role -> role.deliver(new ControlMessage.Ping(0)));
      beforeTick();
      controller.tick(nowNs);
    }
  }

  void assertFailsJustAfter(double seconds, String cause) {
    advance(seconds);
    assertThat(controller.report()).isNotDone();
    advance(Nanos.toSeconds(TICK_NS));
    assertThatThrownBy(controller.report()::join).hasRootCauseMessage(cause);
  }

  /** Lets a test send further messages after the roles' heartbeats and before each tick. */
  void beforeTick() {}

  Status status() {
    return controller.status(nowNs);
  }
}
