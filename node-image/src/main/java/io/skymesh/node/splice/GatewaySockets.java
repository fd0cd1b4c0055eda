package io.skymesh.node.splice;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.role.RoleHost;
import io.skymesh.node.model.gateway.Gateways;
import io.skymesh.node.model.gateway.SocketHost;
import io.skymesh.protocols.aerotp.Application;
import io.skymesh.protocols.aerotp.Connection;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The real sockets of a node's gateways. All such sockets of a process share one thread. They use
 * Netty's NIO transport, because its epoll transport reads a half-closed socket to the end despite
 * back pressure, and then fails on a write that blocks.
 */
public final class GatewaySockets implements SocketHost {
  static final EventLoop SOCKETS =
      new MultiThreadIoEventLoopGroup(
              1, new DefaultThreadFactory("gateway", true), NioIoHandler.newFactory())
          .next();

  private final RoleHost host;
  private final Gateways gateways;
  private final int address;
  private final Map<Integer, Channel> listeners = new HashMap<>();
  private final Set<Channel> channels = ConcurrentHashMap.newKeySet();
  private final Map<Integer, Long> quietUntilNs = new HashMap<>();

  public GatewaySockets(RoleHost host, Gateways gateways, int address) {
    this.host = host;
    this.gateways = gateways;
    this.address = address;
    gateways.setSocketHost(this);
  }

  /** Listens, if the gateway starts here. Until time 0, clients wait in the kernel. */
  public void listen(Gateway gateway) {
    if (gateway.from() != address || !(gateway.ends() instanceof Gateway.Ends.Spliced ends)) {
      return;
    }
    InetSocketAddress localAddress =
        new InetSocketAddress(InetAddress.ofLiteral(ends.listenHost()), ends.listenPort());
    ChannelFuture bound =
        ends.udp()
            ? UdpSplice.listen(this, gateway.id(), localAddress)
            : TcpSplice.listen(this, gateway.id(), localAddress);
    listeners.put(gateway.id(), track(bound.channel()));
    bound.addListener(
        _ -> {
          if (bound.isSuccess()) {
            host.send(
                new ControlMessage.GatewayBound(
                    gateway.id(),
                    ((InetSocketAddress) bound.channel().localAddress()).getPort(),
                    null));
            runOnNode(
                ends.udp()
                    ? bound.channel()::read
                    : () -> bound.channel().config().setAutoRead(true));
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
    runOnNode(() -> gateways.remove(gateway));
  }

  /** Resets the sockets that are still open at the end of the run. */
  public void close() {
    List.copyOf(channels).forEach(Channel::close);
  }

  @Override
  public Application connect(Gateway.Ends.Spliced ends, Connection connection) {
    return ends.udp()
        ? UdpSplice.connect(this, ends, connection)
        : TcpSplice.connect(this, ends, connection);
  }

  @Override
  public void onReset(int gateway, String cause) {
    if (host.nowNs() >= quietUntilNs.getOrDefault(gateway, Long.MIN_VALUE)) {
      quietUntilNs.put(gateway, host.nowNs() + Nanos.SECOND);
      host.send(new ControlMessage.GatewayReset(gateway, cause));
    }
  }

  /** The cause of a failure, without the address that Netty adds to it. */
  static String describe(Throwable failure) {
    return RunFailedException.describe(failure).replaceFirst(": \\S*/[\\d.]+:\\d+$", "");
  }

  /** Runs a task soon, on the node's own thread and in its time. */
  void runOnNode(Runnable task) {
    try {
      host.loop()
          .execute(
              () -> {
                if (host.started()) {
                  host.clock().stamp(true, timeNs -> gateways.at(timeNs, task));
                } else {
                  gateways.at(0, task);
                }
                host.turn();
              });
    } catch (RejectedExecutionException _) {
      close();
    }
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
   * Connects a socket to a gateway's target, or resets the connection. The target's name is looked
   * up on another thread, because that can block.
   */
  void connectToTarget(
      Bootstrap socket,
      Gateway.Ends.Spliced ends,
      Connection connection,
      Consumer<Channel> onConnected) {
    Consumer<Throwable> fail =
        cause ->
            runOnNode(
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
            SOCKETS);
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
