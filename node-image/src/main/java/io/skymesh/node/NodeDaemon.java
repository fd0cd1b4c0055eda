package io.skymesh.node;

import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeTally;
import io.skymesh.net.HttpServer;
import io.skymesh.net.RoleHost;
import io.skymesh.net.SnapshotMeters;
import io.skymesh.net.Sockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One node as a real-time role: a {@link NodeMachine} behind a UDP socket. */
final class NodeDaemon implements RoleHost.Role {
  private final RoleHost host;
  private final SharedSocket socket;
  private final int address;
  private final HttpServer http;
  private final MeterRegistry registry;
  private InetAddress local = Sockets.LOOPBACK;
  private @Nullable ChannelPort port;
  private @Nullable SnapshotMeters<NodeTally> meters;

  NodeDaemon(
      SharedSocket socket,
      EventLoop controlLoop,
      InetSocketAddress controller,
      int address,
      HttpServer http,
      MeterRegistry registry) {
    this.socket = socket;
    this.address = address;
    this.http = http;
    this.registry = registry;
    this.host = new RoleHost(socket.loop(), controlLoop, controller, this);
  }

  RoleHost host() {
    return host;
  }

  @Override
  public ControlMessage hello(InetAddress from) {
    local = from;
    return new ControlMessage.NodeHello(
        ControlMessage.PROTOCOL, address, http.url(local) + "/metrics");
  }

  @Override
  public void onControl(ControlMessage message) throws IOException {
    switch (message) {
      case ControlMessage.NodeSetup setup -> {
        NodeDrill.once(setup);
        ChannelPort opened = new ChannelPort(host, socket, setup, local);
        port = opened;
        meters = NodeMeters.register(registry, setup.node().id(), opened.tally(false));
        host.drive(opened.machine());
        opened.attach();
      }
      case ControlMessage.Positions positions ->
          Objects.requireNonNull(port, "the setup comes first").machine().onPositions(positions);
      default -> throw new RunFailedException("unexpected " + message.getClass().getSimpleName());
    }
  }

  @Override
  public @Nullable ControlMessage counts(int round, boolean halted) {
    if (port == null || meters == null) {
      return null;
    }
    NodeTally tally = port.tally(halted);
    meters.publish(tally);
    return new ControlMessage.NodeCounts(round, tally);
  }

  @Override
  public void flush() {
    if (port != null) {
      port.flush();
    }
  }
}
