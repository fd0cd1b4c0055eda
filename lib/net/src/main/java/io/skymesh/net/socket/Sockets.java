package io.skymesh.net.socket;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes TCP sockets and event loops: epoll where there is one, NIO elsewhere. */
public final class Sockets {
  public static final InetAddress LOOPBACK = InetAddress.ofLiteral("127.0.0.1");

  private Sockets() {}

  /** Whether Netty's epoll transport is available, which takes Linux and Netty's native library. */
  public static boolean hasEpoll() {
    return Epoll.isAvailable();
  }

  public static EventLoopGroup loops(String name, int threads) {
    return new MultiThreadIoEventLoopGroup(
        threads,
        new DefaultThreadFactory(name, true),
        hasEpoll() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  /** Closes the loops and every socket on them. */
  public static void close(EventLoopGroup loops) {
    loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(3, TimeUnit.SECONDS);
  }

  /** Reads {@code HOST:PORT} or {@code [IPV6]:PORT}, without looking the host up. */
  public static InetSocketAddress parse(String text) {
    Matcher match =
        Pattern.compile("(?:([\\w.-]+)|\\[([\\p{XDigit}:.]+)]):(\\d{1,5})").matcher(text);
    if (!match.matches()
        || Integer.parseInt(match.group(3)) > 0xffff
        || (match.group(2) != null && !NetUtil.isValidIpV6Address(match.group(2)))) {
      throw new BadInputException("expected HOST:PORT, but found " + Text.quote(text));
    }
    return InetSocketAddress.createUnresolved(
        match.group(match.group(1) == null ? 2 : 1), Integer.parseInt(match.group(3)));
  }

  /** Writes what {@link #parse} reads. An IPv6 address gets brackets, and loses its scope. */
  public static String format(InetSocketAddress address) {
    String host = address.getHostString();
    return host.contains(":")
        ? Endpoint.of(host.split("%", 2)[0], address.getPort()).toString()
        : host + ":" + address.getPort();
  }

  /**
   * Returns the base URL of a server. If the server listens on a wildcard address, the URL has the
   * fallback address.
   */
  public static String httpUrl(InetSocketAddress bound, InetAddress fallback) {
    InetAddress host = bound.getAddress().isAnyLocalAddress() ? fallback : bound.getAddress();
    return "http://" + Endpoint.of(host, bound.getPort());
  }

  /**
   * Listens for TCP connections, and lets the caller set up the pipeline of each. {@code 0.0.0.0}
   * takes IPv4 only. {@code ::} takes both families, or IPv4 alone on a host that has no IPv6.
   */
  public static Channel listen(
      EventLoopGroup loops, InetSocketAddress address, Consumer<ChannelPipeline> setUp) {
    InetSocketAddress resolved = new InetSocketAddress(address.getHostString(), address.getPort());
    ServerChannel channel;
    try {
      channel =
          hasEpoll()
              ? new EpollServerSocketChannel(familyOf(resolved))
              : new NioServerSocketChannel(SelectorProvider.provider(), familyOf(resolved));
    } catch (ChannelException | UnsupportedOperationException e) {
      return listen(loops, withoutIpv6(resolved, e), setUp);
    }
    ChannelFactory<ServerChannel> factory = () -> channel;
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channelFactory(factory)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childHandler(initializer(setUp))
            .bind(resolved)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new RunFailedException("cannot listen on " + format(address), bound.cause());
    }
    return bound.channel();
  }

  /**
   * Returns the IPv4 wildcard in place of the IPv6 wildcard, for a host without IPv6. For any other
   * address it fails with the given cause.
   */
  public static InetSocketAddress withoutIpv6(InetSocketAddress address, Exception cause) {
    if (address.getAddress() instanceof Inet6Address host && host.isAnyLocalAddress()) {
      return new InetSocketAddress("0.0.0.0", address.getPort());
    }
    throw new RunFailedException("cannot listen on " + format(address), cause);
  }

  private static SocketProtocolFamily familyOf(InetSocketAddress address) {
    return address.getAddress() instanceof Inet6Address
        ? SocketProtocolFamily.INET6
        : SocketProtocolFamily.INET;
  }

  private static ChannelHandler initializer(Consumer<ChannelPipeline> setUp) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        setUp.accept(channel.pipeline());
      }
    };
  }
}
