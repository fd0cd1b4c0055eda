package io.skymesh.controller.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.controller.scenario.Samples;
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

/** A conductor in virtual time, with roles that say what a test has them say. */
abstract class ScriptedRun {
  static final long TICK_NS = 50 * Nanos.MILLISECOND;
  private static final long PATIENCE_NS = 2 * Nanos.MINUTE;

  final List<Role> speaking = new ArrayList<>();
  Conductor conductor;
  Role emulator;
  Role a;
  Role b;
  long nowNs;

  final class Role implements Peer {
    final List<ControlMessage> heard = new ArrayList<>();

    Role(ControlMessage... greeting) {
      speaking.add(this);
      Stream.of(greeting).forEach(this::say);
    }

    @Override
    public void send(ControlMessage message) {
      heard.add(message);
    }

    @Override
    public void close() {
      speaking.remove(this);
    }

    void say(ControlMessage message) {
      conductor.onMessage(this, message, nowNs);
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
    if (speaking.contains(node)) {
      node.say(new ControlMessage.Ready(Transport.UNICAST));
    }
    return node;
  }

  /** Makes a run that only the emulator has joined. */
  void open(Path folder, String... overrides) throws IOException {
    speaking.clear();
    conductor =
        new Conductor(
            Samples.load(folder, Samples.TWO_NODES, overrides),
            1,
            Venue.inCluster(Token.NONE, PATIENCE_NS, new Venue.Pods() {}),
            new AtomicLong()::incrementAndGet);
    emulator = newEmulator("10.0.0.1");
  }

  /** Runs for ten seconds. */
  void start(Path folder, int nodes, String... overrides) throws IOException {
    open(folder, overrides);
    a = newNode(0);
    b = newNode(1);
    IntStream.range(2, nodes).forEach(this::newNode);
    while (status().timeS() < 10) {
      pass(0.05);
    }
  }

  void pass(double seconds) {
    for (long endNs = nowNs + Nanos.ofSeconds(seconds); nowNs < endNs; ) {
      nowNs += TICK_NS;
      List.copyOf(speaking).forEach(role -> role.say(new ControlMessage.Ping(0)));
      beforeTick();
      conductor.tick(nowNs);
    }
  }

  void assertFailsJustAfter(double seconds, String cause) {
    pass(seconds);
    assertThat(conductor.report()).isNotDone();
    pass(Nanos.toSeconds(TICK_NS));
    assertThatThrownBy(conductor.report()::join).hasRootCauseMessage(cause);
  }

  /** Lets the roles say more than that they are there. */
  void beforeTick() {}

  Status status() {
    return conductor.status(nowNs);
  }
}
