package io.skymesh.controller.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.registry.RoleConnection;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.Token;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControllerMachineTest {
  private final Role channel = new Role();
  private final List<Role> nodes = List.of(new Role(), new Role());
  private ControllerMachine controller;
  private long nowNs;

  private final class Role implements RoleConnection {
    final List<ControlMessage> received = new ArrayList<>();
    boolean closed;

    @Override
    public void send(ControlMessage message) {
      received.add(message);
    }

    @Override
    public void close() {
      closed = true;
    }

    void deliver(ControlMessage message) {
      controller.onMessage(this, message, nowNs);
    }

    <T> List<T> received(Class<T> type) {
      return received.stream().filter(type::isInstance).map(type::cast).toList();
    }
  }

  @BeforeEach
  void load(@TempDir Path folder) throws IOException {
    controller =
        new ControllerMachine(
            TwoNodeScenario.load(folder, "duration=10min"),
            1,
            Deployment.onHost("test", new Token("secret")),
            new AtomicLong()::incrementAndGet);
  }

  /** Registers node 0, node 1, or the emulator if the argument is 2. */
  private void register(int role) {
    if (role == 2) {
      channel.deliver(new ControlMessage.ChannelHello(ControlMessage.PROTOCOL, "secret", ""));
      channel.deliver(new ControlMessage.Listening("127.0.0.1", 1, null, 0));
    } else {
      nodes
          .get(role)
          .deliver(
              new ControlMessage.NodeHello(ControlMessage.PROTOCOL, "secret", role, "", false));
    }
  }

  private void advance(long spanNs) {
    nowNs += spanNs;
    Stream.concat(Stream.of(channel), nodes.stream())
        .filter(controller::isRegistered)
        .forEach(role -> role.deliver(new ControlMessage.Ping(0)));
    controller.tick(nowNs);
  }

  @ParameterizedTest
  @ValueSource(strings = {"012", "021", "102", "120", "201", "210"})
  void timeBeginsWhenAllAreReadyInWhateverOrderTheyCame(String order) {
    for (char role : order.toCharArray()) {
      register(role - '0');
      advance(7 * Nanos.SECOND);
    }
    assertThat(nodes)
        .allSatisfy(node -> assertThat(node.received(ControlMessage.NodeSetup.class)).hasSize(1));
    nodes.get(1).deliver(new ControlMessage.Ready(Transport.MULTICAST));
    advance(Nanos.MINUTE);
    assertThat(channel.received(ControlMessage.Start.class)).isEmpty();
    assertThat(controller.status(nowNs).waitingFor()).containsExactly("node a");

    nodes.get(0).deliver(new ControlMessage.Ready(Transport.UNICAST));
    assertThat(List.of(channel, nodes.get(0), nodes.get(1)))
        .allSatisfy(
            role ->
                assertThat(role.received(ControlMessage.Start.class))
                    .extracting(start -> start.timeMapping().zeroNs())
                    .containsExactly(nowNs + 1_500_000_000));
    assertThat(controller.status(nowNs).transport()).isEqualTo("unicast");
    assertThat(nodes.get(1).received(ControlMessage.UseUnicast.class))
        .as("one transport for all")
        .hasSize(1);
  }

  @Test
  void rolesAlwaysHoldOverAMinuteOfTheFuture() {
    start();
    for (long second = 0; second < 540; second++) {
      for (Role role : List.of(channel, nodes.get(0))) {
        assertThat(role.received(ControlMessage.Positions.class).getLast().untilNs())
            .isGreaterThanOrEqualTo((second + 60) * Nanos.SECOND);
      }
      advance(Nanos.SECOND);
    }
  }

  @Test
  void aNodeLearnsOnlyItsOwnTrajectoryAndItsDestinations() {
    IntStream.range(0, 3).forEach(this::register);
    assertThat(nodes.get(0).received(ControlMessage.Positions.class).getFirst().segments())
        .containsOnlyKeys(0, 1);
    assertThat(nodes.get(1).received(ControlMessage.Positions.class).getFirst().segments())
        .containsOnlyKeys(1);
  }

  @Test
  void aBadHelloIsRejectedWithoutHarmButALostEmulatorFailsTheRun() {
    register(0);
    for (ControlMessage hello :
        List.of(
            new ControlMessage.NodeHello(ControlMessage.PROTOCOL, "secret", 0, "", false),
            new ControlMessage.NodeHello(ControlMessage.PROTOCOL, "secret", 2, "", false),
            new ControlMessage.NodeHello(-1, "secret", 1, "", false),
            new ControlMessage.NodeHello(ControlMessage.PROTOCOL, "guess", 1, "", false),
            new ControlMessage.ChannelHello(ControlMessage.PROTOCOL, null, ""),
            new ControlMessage.Failed("no"))) {
      Role unknown = new Role();
      unknown.deliver(hello);
      controller.onClosed(unknown, nowNs);
      assertThat(unknown.closed).isTrue();
      assertThat(unknown.received).singleElement().isInstanceOf(ControlMessage.Failed.class);
    }
    assertThat(controller.report()).isNotDone();
    register(2);
    controller.onClosed(channel, nowNs);
    assertThatThrownBy(controller.report()::join)
        .hasRootCauseMessage("the channel emulator went away");
  }

  private void start() {
    IntStream.range(0, 3).forEach(this::register);
    nodes.forEach(node -> node.deliver(new ControlMessage.Ready(Transport.UNICAST)));
  }

  @Test
  void nodesAreToldOfStopsThatHoldOrAreRecentButNotOfOldOnes() {
    start();
    controller.orderHandler().addFault("{stop: a, for: 5s}", nowNs);
    controller.orderHandler().addFault("{stop: b}", nowNs);
    IntStream.range(0, 300).forEach(_ -> advance(Nanos.SECOND));
    controller.orderHandler().addFault("{stop: a, for: 6s}", nowNs);
    IntStream.range(0, 60).forEach(_ -> advance(Nanos.SECOND));
    controller.orderHandler().addFault("{stop: a, for: 7s}", nowNs);

    ControlMessage.LiveFaults sent =
        nodes.get(0).received(ControlMessage.LiveFaults.class).getLast();
    assertThat(sent.stopsOf(0))
        .extracting(stop -> stop.endNs() - stop.startNs())
        .containsExactly(6 * Nanos.SECOND, 7 * Nanos.SECOND);
    assertThat(sent.stopsOf(1)).hasSize(1);
  }

  @Test
  void theOracleFollowsANodeFromWhenItIsAsked() {
    start();
    advance(200 * Nanos.SECOND);
    Role b = nodes.get(1);
    b.deliver(new ControlMessage.Follow(0));
    Trajectory a = new Trajectory();
    b.received(ControlMessage.Followed.class).getFirst().positions().applyTo(_ -> a);
    assertThat(a.presentAt(199 * Nanos.SECOND)).isTrue();
    advance(Nanos.MINUTE);
    assertThat(b.received(ControlMessage.Positions.class).getLast().segments())
        .containsOnlyKeys(0, 1);
  }

  @Test
  void aDaemonThatComesBackGetsANewKeyAndTheSameTime() {
    start();
    advance(200 * Nanos.SECOND);
    controller.onClosed(nodes.get(0), nowNs);
    advance(15 * Nanos.SECOND);
    assertThat(controller.status(nowNs).waitingFor()).containsExactly("node a");
    Role again = new Role();
    again.deliver(new ControlMessage.NodeHello(ControlMessage.PROTOCOL, "secret", 0, "", true));
    again.deliver(new ControlMessage.Ready(Transport.UNICAST));
    ControlMessage.NodeSetup setup = again.received(ControlMessage.NodeSetup.class).getFirst();
    assertThat(setup.key())
        .isNotEqualTo(nodes.get(0).received(ControlMessage.NodeSetup.class).getFirst().key());
    assertThat(channel.received(ControlMessage.Rekey.class))
        .containsExactly(new ControlMessage.Rekey(0, setup.key(), setup.fromNs()));
    assertThat(setup.fromNs()).isEqualTo(216_500 * Nanos.MILLISECOND);
    assertThat(again.received(ControlMessage.Start.class))
        .isEqualTo(nodes.get(0).received(ControlMessage.Start.class));
    Trajectory own = new Trajectory();
    own.append(again.received(ControlMessage.Positions.class).getFirst().segments().get(0));
    assertThat(own.presentAt(setup.fromNs())).isTrue();
    advance(Nanos.MINUTE);
    assertThat(controller.report()).isNotDone();
  }

  @Test
  void aDaemonThatStaysAwayFailsTheRun() {
    start();
    controller.onClosed(nodes.get(1), nowNs);
    advance(15 * Nanos.SECOND);
    assertThat(controller.report()).isNotDone();
    advance(1);
    assertThatThrownBy(controller.report()::join).hasRootCauseMessage("node b went away");
  }
}
