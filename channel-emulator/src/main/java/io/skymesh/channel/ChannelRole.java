package io.skymesh.channel;

import io.netty.channel.EventLoop;
import io.skymesh.channel.model.ChannelMachine;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.Token;
import io.skymesh.net.clock.RoleClock;
import io.skymesh.net.http.HttpServer;
import io.skymesh.net.metrics.MicrometerPage;
import io.skymesh.net.metrics.SnapshotMeters;
import io.skymesh.net.role.RoleHost;
import io.skymesh.net.socket.Sockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Acts on what the controller tells the emulator. */
final class ChannelRole implements RoleHost.Role {
  private final RoleHost host;
  private final HttpServer http;
  private final MicrometerPage page;
  private final boolean querier;
  private InetAddress local = Sockets.LOOPBACK;
  private @Nullable ChannelSockets gateway;
  private @Nullable LiveCaptures captures;
  private @Nullable SnapshotMeters<ChannelStats> meters;

  ChannelRole(
      EventLoop airLoop,
      EventLoop controlLoop,
      InetSocketAddress controller,
      HttpServer http,
      MicrometerPage page,
      boolean querier) {
    this.http = http;
    this.page = page;
    this.querier = querier;
    this.host = new RoleHost(airLoop, controlLoop, controller, this);
  }

  RoleHost host() {
    return host;
  }

  @Override
  public ControlMessage hello(InetAddress address) {
    local = address;
    return new ControlMessage.ChannelHello(
        ControlMessage.PROTOCOL, Token.fromEnvironment().text(), http.url(local) + "/metrics");
  }

  @Override
  public void onControl(ControlMessage message) throws IOException {
    // A quiet channel has no cause of its own to move on to the present.
    host.turn();
    switch (message) {
      case ControlMessage.ChannelSetup setup -> setUp(setup);
      case ControlMessage.Positions positions -> machine().onPositions(positions);
      case ControlMessage.LiveFaults faults -> machine().onFaults(faults);
      case ControlMessage.Rekey change -> gateway().rekey(change);
      case ControlMessage.Detach detach -> gateway().detach(detach.address());
      case ControlMessage.Pace pace -> gateway().onPace(pace);
      case ControlMessage.CaptureStart start -> captures().start(start);
      case ControlMessage.CaptureRead read -> captures().onRead(read);
      case ControlMessage.CaptureStop stop -> captures().stop(stop);
      case ControlMessage.Reroute change -> machine().onReroute(change);
      case ControlMessage.NodeAdded added -> machine().onNodeAdded(added.node());
      case ControlMessage.FlowStart added -> machine().onFlowStart(added.flow());
      case ControlMessage.FlowStop stop -> machine().onFlowStop(stop);
      case ControlMessage.TakeLinkSnapshot ask ->
          host.send(
              new ControlMessage.LinkSnapshotTaken(
                  ask.request(), machine().linkSnapshot(ask.maxLinks())));
      case ControlMessage.TraceFlows ask ->
          host.send(new ControlMessage.Traced(ask.request(), machine().trace(ask.flows())));
      case ControlMessage.Inspect ask ->
          host.send(new ControlMessage.RadiosSeen(ask.request(), machine().inspect(ask.address())));
      case ControlMessage.Explain ask ->
          host.send(
              new ControlMessage.Explained(ask.request(), machine().explain(ask.a(), ask.b())));
      default -> throw new RunFailedException("unexpected " + message.getClass().getSimpleName());
    }
  }

  @Override
  public @Nullable ControlMessage counts(int round, boolean halted, boolean wanted) {
    if (gateway == null || meters == null) {
      return null;
    }
    // The last counts tell the controller that the captures are whole.
    captures().flush();
    ChannelStats stats = gateway.stats();
    meters.publish(stats);
    return new ControlMessage.ChannelCounts(round, stats);
  }

  @Override
  public RoleClock elasticClock(long timeNs) {
    return gateway().lead(timeNs);
  }

  @Override
  public void flush() {
    if (gateway != null) {
      gateway.flush();
    }
  }

  private void setUp(ControlMessage.ChannelSetup setup) throws IOException {
    ChannelWarmUp.run(setup.config());
    ChannelSockets opened = new ChannelSockets(host, setup, local);
    ControlMessage.Listening listening = opened.listen(setup.transport());
    if (querier && setup.shard() == 0 && listening.group() != null) {
      IgmpQuerier.start(host.loop(), local);
    }
    gateway = opened;
    captures = new LiveCaptures(host, setup, opened.machine());
    meters = ChannelMeters.register(page::add, opened.stats());
    host.enableBusyWait();
    host.drive(opened.work());
    host.send(listening);
  }

  private ChannelMachine machine() {
    return gateway().machine();
  }

  private ChannelSockets gateway() {
    return Objects.requireNonNull(gateway, "the setup comes first");
  }

  private LiveCaptures captures() {
    return Objects.requireNonNull(captures, "the setup comes first");
  }
}
