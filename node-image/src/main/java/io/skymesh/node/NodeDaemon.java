package io.skymesh.node;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.Token;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.net.clock.RoleClock;
import io.skymesh.net.metrics.PlainPage;
import io.skymesh.net.metrics.PlainPageServer;
import io.skymesh.net.metrics.SnapshotMeters;
import io.skymesh.net.role.EventSender;
import io.skymesh.net.role.RoleHost;
import io.skymesh.net.socket.Sockets;
import io.skymesh.node.device.DeviceOptions;
import io.skymesh.node.device.NodeNetwork;
import io.skymesh.node.model.NodeMachine;
import io.skymesh.node.splice.GatewaySockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs one {@link NodeMachine} in real time, and passes the controller's messages on to it. */
final class NodeDaemon implements RoleHost.Role {
  private final RoleHost host;
  private final SharedSocket socket;
  private final int slot;
  private final EventSender events;
  private final PlainPageServer http;
  private final PlainPage page;
  private final @Nullable DeviceOptions devices;
  private @Nullable DeviceAdapter apps;
  private @Nullable GatewaySockets gatewaySockets;
  private InetAddress local = Sockets.LOOPBACK;
  private @Nullable ChannelClient client;
  private @Nullable SnapshotMeters<NodeStats> meters;

  NodeDaemon(
      SharedSocket socket,
      EventLoop controlLoop,
      InetSocketAddress controller,
      int slot,
      PlainPageServer http,
      PlainPage page,
      @Nullable DeviceOptions devices) {
    this.devices = devices;
    this.socket = socket;
    this.slot = slot;
    this.http = http;
    this.page = page;
    this.host = new RoleHost(socket.loop(), controlLoop, controller, this);
    events = new EventSender(host);
  }

  RoleHost host() {
    return host;
  }

  @Override
  public ControlMessage hello(InetAddress from) {
    local = from;
    return new ControlMessage.NodeHello(
        ControlMessage.PROTOCOL,
        Token.fromEnvironment().text(),
        slot,
        http.url(local),
        devices != null);
  }

  @Override
  public void onControl(ControlMessage message) throws IOException {
    switch (message) {
      case ControlMessage.NodeSetup setup -> {
        CompletableFuture<Void> warm =
            setup.warmUp()
                ? NodeWarmUp.once(setup, host.loop())
                : CompletableFuture.completedFuture(null);
        apps =
            devices == null
                ? null
                : new DeviceAdapter(
                    host,
                    NodeNetwork.open(setup, devices, host.loop()),
                    setup.config().network().offloads());
        ChannelClient opened =
            new ChannelClient(host, socket, setup, local, events.listener(), apps);
        DeviceAdapter adapter = apps;
        if (adapter != null) {
          adapter.connect(opened.machine(), setup.node().address());
          socket.beforeEachFlush(() -> adapter.flush(opened.machine()));
        }
        client = opened;
        meters =
            NodeMeters.register(page::add, setup.node().id(), setup.config(), opened.stats(false));

        setup.mission().gateways().forEach(gateway -> gatewaySockets().listen(gateway));
        warm.thenRunAsync(() -> host.guard(opened::attach), host.loop());
      }
      case ControlMessage.Positions positions -> machine().onPositions(positions);
      case ControlMessage.LiveFaults faults -> machine().onFaults(faults);
      case ControlMessage.ShardMoved moved -> Objects.requireNonNull(client).move(moved);
      case ControlMessage.UseUnicast _ -> Objects.requireNonNull(client).useUnicast();
      case ControlMessage.LivePositions update -> machine().onLivePositions(update);
      case ControlMessage.End end -> machine().onEnd(end);
      case ControlMessage.Reroute change -> machine().onReroute(change);
      case ControlMessage.FlowStart added -> machine().onFlowStart(added);
      case ControlMessage.FlowStop stop -> machine().onFlowStop(stop);
      case ControlMessage.Inspect ask ->
          host.send(
              new ControlMessage.NodeSeen(
                  ask.request(),
                  machine().stats(CounterValues.ZERO, false),
                  machine().believedLinks()));
      case ControlMessage.GatewayOpen open -> {
        machine().gateways().add(open.gateway(), open.peerId());
        gatewaySockets().listen(open.gateway());
      }
      case ControlMessage.GatewayClose close -> gatewaySockets().remove(close.gateway());
      case ControlMessage.Followed answer -> machine().onFollowed(answer, host.nowNs());
      case ControlMessage.Ipv6Addresses known -> {
        if (apps != null) {
          apps.onAddresses(machine(), known);
        }
      }
      default -> throw new RunFailedException("unexpected " + message.getClass().getSimpleName());
    }
  }

  @Override
  public @Nullable ControlMessage counts(int round, boolean halted, boolean wanted) {
    if (client == null || meters == null) {
      return null;
    }
    if (halted && apps != null) {
      apps.countDrops(client.machine());
    }
    if (halted && gatewaySockets != null) {
      gatewaySockets.close();
    }
    if (host.started() && host.clock().sawTrafficInPause()) {
      client.machine().onSentInPause();
    }
    if (halted) {
      client.machine().finishEvents();
    }
    if (wanted) {
      events.flush();
    }
    NodeStats stats = client.stats(wanted);
    meters.publish(stats);
    return new ControlMessage.NodeCounts(round, halted, stats);
  }

  @Override
  public RoleClock elasticClock(long timeNs) {
    return Objects.requireNonNull(client, "the setup comes first").elasticClock();
  }

  @Override
  public void flush() {
    if (client != null) {
      client.flush();
    }
  }

  @Override
  public void onHeartbeat() {
    if (client != null) {
      client.keepAlive();
    }
  }

  private NodeMachine machine() {
    return Objects.requireNonNull(client, "the setup comes first").machine();
  }

  private GatewaySockets gatewaySockets() {
    if (gatewaySockets == null) {
      gatewaySockets =
          new GatewaySockets(host, machine().gateways(), Objects.requireNonNull(client).address());
    }
    return gatewaySockets;
  }
}
