package io.skymesh.node.splice;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.RoleHost;
import io.skymesh.node.model.Gateways;
import io.skymesh.node.model.SocketHost;
import io.skymesh.protocols.aerotp.Application;
import io.skymesh.protocols.aerotp.Connection;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A node's gateways to real sockets. They share the event loop of its state machine. */
public final class Splices implements SocketHost {
  private final RoleHost host;
  private final Gateways gateways;
  private final int address;
  private final Map<Integer, Channel> listeners = new HashMap<>();
  private final Set<Channel> channels = new HashSet<>();
  private long toldNs = Long.MIN_VALUE / 2;

  public Splices(RoleHost host, Gateways gateways, int address) {
    this.host = host;
    this.gateways = gateways;
    this.address = address;
    gateways.serve(this);
  }

  /** Listens, if the gateway starts here. Until time 0, clients wait in the kernel. */
  public void listen(Gateway gateway) {
    if (gateway.from() != address || !(gateway.ends() instanceof Gateway.Ends.Spliced ends)) {
      return;
    }
    InetSocketAddress where =
        new InetSocketAddress(InetAddress.ofLiteral(ends.listenHost()), ends.listenPort());
    ChannelFuture bound =
        ends.udp()
            ? UdpEnd.listen(this, gateway.id(), where)
            : TcpEnd.listen(this, gateway.id(), where);
    listeners.put(gateway.id(), track(bound.channel()));
    bound.addListener(
        _ -> {
          if (bound.isSuccess()) {
            host.send(
                new ControlMessage.GatewayBound(
                    gateway.id(),
                    ((InetSocketAddress) bound.channel().localAddress()).getPort(),
                    null));
            act(() -> bound.channel().config().setAutoRead(true));
          } else {
            host.send(
                new ControlMessage.GatewayBound(
                    gateway.id(),
                    ends.listenPort(),
                    "cannot listen on " + ends.listen() + ": " + describe(bound.cause())));
          }
        });
  }

  public void remove(int gateway) {
    Optional.ofNullable(listeners.remove(gateway)).ifPresent(Channel::close);
    act(() -> gateways.remove(gateway));
  }

  /** The run is over, so what is still open is reset. */
  public void close() {
    List.copyOf(channels).forEach(Channel::close);
  }

  @Override
  public Application connect(Gateway.Ends.Spliced ends, Connection connection) {
    return ends.udp()
        ? UdpEnd.connect(this, ends, connection)
        : TcpEnd.connect(this, ends, connection);
  }

  @Override
  public void onReset(int gateway, String cause) {
    if (host.nowNs() - toldNs >= Nanos.SECOND) {
      toldNs = host.nowNs();
      host.send(new ControlMessage.GatewayReset(gateway, cause));
    }
  }

  /** Netty's native transport puts the name of the call before the cause. */
  static String describe(Throwable failure) {
    return RunFailedException.describe(failure)
        .replaceFirst("^.*failed( with error\\(-?\\d+\\))?: ", "")
        .replaceFirst(": \\S*/[\\d.]+:\\d+$", "");
  }

  EventLoop loop() {
    return host.loop();
  }

  /** Runs a task soon, in the node's own time. */
  void act(Runnable task) {
    gateways.at(host.started() ? host.nowNs() : 0, task);
    host.rearm();
  }

  Connection open(int gateway, Application application) {
    return gateways.open(gateway, application);
  }

  Channel track(Channel channel) {
    channels.add(channel);
    channel.closeFuture().addListener(_ -> channels.remove(channel));
    return channel;
  }

  /**
   * Connects a socket to a gateway's target, or resets the connection. The name is looked up off
   * the loop.
   */
  void dial(
      Bootstrap socket,
      Gateway.Ends.Spliced ends,
      Connection connection,
      Consumer<Channel> onConnected) {
    Consumer<Throwable> fail =
        cause ->
            act(
                () ->
                    connection.abort(
                        "cannot connect to " + ends.target() + ": " + describe(cause)));
    CompletableFuture.supplyAsync(() -> lookUp(ends.targetHost()))
        .whenCompleteAsync(
            (target, unknown) -> {
              if (unknown != null) {
                fail.accept(Objects.requireNonNullElse(unknown.getCause(), unknown));
                return;
              }
              ChannelFuture connected = socket.connect(target, ends.targetPort());
              connected.addListener(
                  _ -> {
                    if (connected.isSuccess()) {
                      onConnected.accept(track(connected.channel()));
                    } else {
                      fail.accept(connected.cause());
                    }
                  });
            },
            loop());
  }

  private static InetAddress lookUp(String name) {
    try {
      return Stream.of(InetAddress.getAllByName(name))
          .filter(Inet4Address.class::isInstance)
          .findFirst()
          .orElseThrow(UnknownHostException::new);
    } catch (UnknownHostException e) {
      throw new RunFailedException("no IPv4 address has that name");
    }
  }
}
