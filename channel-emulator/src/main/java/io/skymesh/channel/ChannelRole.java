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
import io.skymesh.net.role.EventSender;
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
  private final EventSender events;
  private InetAddress local = Sockets.LOOPBACK;
  private @Nullable ChannelSockets sockets;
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
    events = new EventSender(host);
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
    // An idle channel has not advanced its time, so it catches up before it acts on the message.
    host.turn();
    switch (message) {
      case ControlMessage.ChannelSetup setup -> setUp(setup);
      case ControlMessage.Positions positions -> machine().onPositions(positions);
      case ControlMessage.LiveFaults faults -> machine().onFaults(faults);
      case ControlMessage.Rekey change -> sockets().rekey(change);
      case ControlMessage.Detach detach -> sockets().detach(detach.address());
      case ControlMessage.Pace pace -> sockets().onPace(pace);
      case ControlMessage.CaptureStart start -> captures().start(start);
      case ControlMessage.CaptureRead read -> captures().onRead(read);
      case ControlMessage.CaptureStop stop -> captures().stop(stop);
      case ControlMessage.RecordHopsAndLinks _ -> machine().recordHopsAndLinks();
      case ControlMessage.LivePositions update -> machine().onLivePositions(update);
      case ControlMessage.End end -> machine().onEnd(end);
      case ControlMessage.Reroute change -> machine().onReroute(change);
      case ControlMessage.NodeAdded added -> machine().onNodeAdded(added.node());
      case ControlMessage.FlowStart added -> machine().onFlowStart(added.flow());
      case ControlMessage.FlowStop stop -> machine().onFlowStop(stop);
      case ControlMessage.TakeLinkSnapshot query ->
          host.send(
              new ControlMessage.LinkSnapshotTaken(
                  query.request(), machine().linkSnapshot(query.maxLinks())));
      case ControlMessage.TraceFlows query ->
          host.send(new ControlMessage.Traced(query.request(), machine().trace(query.flows())));
      case ControlMessage.Inspect query ->
          host.send(
              new ControlMessage.RadiosSeen(query.request(), machine().inspect(query.address())));
      case ControlMessage.Explain query ->
          host.send(
              new ControlMessage.Explained(
                  query.request(), machine().explain(query.a(), query.b())));
      default -> throw new RunFailedException("unexpected " + message.getClass().getSimpleName());
    }
  }

  @Override
  public @Nullable ControlMessage counts(int round, boolean halted, boolean wanted) {
    if (sockets == null || meters == null) {
      return null;
    }
    if (halted) {
      machine().finishEvents();
    }
    // The controller takes the last counts as the sign that captures and events are complete.
    captures().flush();
    events.flush();
    ChannelStats stats = sockets.stats();
    meters.publish(stats);
    return new ControlMessage.ChannelCounts(round, stats);
  }

  @Override
  public RoleClock elasticClock(long timeNs) {
    return sockets().startClockLeader(timeNs);
  }

  @Override
  public void flush() {
    if (sockets != null) {
      sockets.flush();
    }
  }

  private void setUp(ControlMessage.ChannelSetup setup) throws IOException {
    ChannelWarmUp.run(setup.config(), setup.environment());
    ChannelSockets opened = new ChannelSockets(host, setup, local, events.listener());
    ControlMessage.Listening listening = opened.listen(setup.transport());
    if (querier && setup.shard() == 0 && listening.group() != null) {
      IgmpQuerier.start(host.loop(), local);
    }
    sockets = opened;
    captures = new LiveCaptures(host, setup, opened.machine());
    meters = ChannelMeters.register(page::add, opened.stats());
    host.enableBusyWait();
    host.drive(opened.machine());
    host.send(listening);
  }

  private ChannelMachine machine() {
    return sockets().machine();
  }

  private ChannelSockets sockets() {
    return Objects.requireNonNull(sockets, "the setup comes first");
  }

  private LiveCaptures captures() {
    return Objects.requireNonNull(captures, "the setup comes first");
  }
}
