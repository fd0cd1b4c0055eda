package io.skymesh.net;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes IPv4 sockets and event loops: epoll where there is one, NIO elsewhere. */
public final class Sockets {
  public static final InetAddress LOOPBACK = InetAddress.ofLiteral("127.0.0.1");

  /** Whether this is Linux, with Netty's native library. */
  public static final boolean EPOLL = Epoll.isAvailable();

  private Sockets() {}

  public static EventLoopGroup loops(String name, int threads) {
    return new MultiThreadIoEventLoopGroup(
        threads,
        new DefaultThreadFactory(name, true),
        EPOLL ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  /** Closes the loops and every socket on them. */
  public static void close(EventLoopGroup loops) {
    loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(3, TimeUnit.SECONDS);
  }

  /** Reads {@code HOST:PORT}, without looking the host up. */
  public static InetSocketAddress parse(String text) {
    Matcher match = Pattern.compile("([\\w.-]+):(\\d{1,5})").matcher(text);
    if (!match.matches() || Integer.parseInt(match.group(2)) > 0xffff) {
      throw new BadInputException("expected HOST:PORT, but found " + Words.quote(text));
    }
    return InetSocketAddress.createUnresolved(match.group(1), Integer.parseInt(match.group(2)));
  }

  public static String format(InetSocketAddress address) {
    return address.getHostString() + ":" + address.getPort();
  }

  /** The base URL of a server. The given address stands in if it listens on all of them. */
  public static String httpUrl(InetSocketAddress bound, InetAddress fallback) {
    InetAddress host = bound.getAddress().isAnyLocalAddress() ? fallback : bound.getAddress();
    return "http://" + host.getHostAddress() + ":" + bound.getPort();
  }

  /** Listens for TCP connections, and lets the caller set up the pipeline of each. */
  public static Channel listen(
      EventLoopGroup loops, InetSocketAddress address, Consumer<ChannelPipeline> setUp) {
    ChannelFactory<ServerChannel> factory =
        () ->
            EPOLL
                ? new EpollServerSocketChannel(SocketProtocolFamily.INET)
                : new NioServerSocketChannel();
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channelFactory(factory)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childHandler(initializer(setUp))
            .bind(new InetSocketAddress(address.getHostString(), address.getPort()))
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new RunFailedException("cannot listen on " + format(address), bound.cause());
    }
    return bound.channel();
  }

  static ChannelFuture connect(
      EventLoop loop, InetSocketAddress address, Consumer<ChannelPipeline> setUp) {
    ChannelFactory<Channel> factory =
        () -> EPOLL ? new EpollSocketChannel(SocketProtocolFamily.INET) : new NioSocketChannel();
    return new Bootstrap()
        .group(loop)
        .channelFactory(factory)
        .option(ChannelOption.TCP_NODELAY, true)
        .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 5_000)
        .handler(initializer(setUp))
        .connect(address);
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
