package io.skymesh.node;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.scenario.Transport;
import io.skymesh.net.AirSocket;
import io.skymesh.net.RoleHost;
import io.skymesh.net.SocketCounter;
import io.skymesh.net.udp.Endpoint;
import io.skymesh.node.model.AppHost;
import io.skymesh.node.model.NodeMachine;
import java.io.IOException;
import java.net.InetAddress;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A node's end of the air. It attaches to the emulator, which is also the probe of {@code auto}.
 */
final class ChannelPort {
  private static final long RETRY_MS = 250;
  private static final int MULTICAST_PROBES = 12;
  private static final int MOST_ATTEMPTS = 60;

  private final RoleHost host;
  private final ControlMessage.NodeSetup setup;
  private final SocketCounter counter = new SocketCounter();
  private final AirSocket socket;
  private final NodeMachine machine;
  private final Endpoint emulator;
  private final @Nullable Endpoint group;
  private Endpoint destination;
  private boolean attached;

  ChannelPort(
      RoleHost host,
      SharedSocket shared,
      ControlMessage.NodeSetup setup,
      InetAddress local,
      @Nullable AppHost apps)
      throws IOException {
    this.host = host;
    this.setup = setup;
    ControlMessage.Listening channel = setup.channel();
    String groupHost = channel.group();
    emulator = Endpoint.of(channel.host(), channel.port());
    group = groupHost == null ? null : Endpoint.of(groupHost, channel.groupPort());
    destination = emulator;
    socket = shared.add(this, setup, local);
    machine = new NodeMachine(setup, this::send, apps);
  }

  NodeMachine machine() {
    return machine;
  }

  NodeTally tally(boolean detailed) {
    return machine.tally(counter.tally(), detailed);
  }

  void flush() {
    socket.flush();
  }

  /** Asks until the emulator answers, and then tells the controller that this node is ready. */
  void attach() {
    attach(0);
  }

  private void attach(int attempt) {
    if (attached) {
      return;
    }
    boolean insist = setup.transport() == Transport.MULTICAST;
    if (attempt == MOST_ATTEMPTS) {
      throw new RunFailedException(
          insist
              ? "multicast does not reach the channel emulator; try --set transport=unicast"
              : "no answer from the channel emulator at UDP " + emulator);
    }
    Endpoint to = group != null && (insist || attempt < MULTICAST_PROBES) ? group : emulator;
    socket.send(setup.node().address(), new AirMessage.Attach(setup.key()), to);
    socket.flush();
    host.loop()
        .schedule(() -> host.guard(() -> attach(attempt + 1)), RETRY_MS, TimeUnit.MILLISECONDS);
  }

  private void send(AirMessage message) {
    counter.sent(message);
    socket.send(setup.node().address(), message, destination);
  }

  /** Takes a message for this node, or returns false to refuse it. */
  boolean onMessage(AirMessage message, Endpoint sender) {
    if (!sender.equals(emulator) || !host.running()) {
      return false;
    }
    if (message instanceof AirMessage.Attached answer) {
      if (!attached) {
        attached = true;
        destination = answer.byMulticast() && group != null ? group : emulator;
        host.send(
            new ControlMessage.Ready(
                answer.byMulticast() ? Transport.MULTICAST : Transport.UNICAST));
      }
      return true;
    }
    if (!(message instanceof AirMessage.Downlink downlink) || !host.started()) {
      return false;
    }
    counter.received(downlink);
    host.guard(() -> machine.onDownlink(downlink, host.nowNs()));
    host.rearm();
    return true;
  }

  void onRefused() {
    counter.refused();
  }
}
