package io.skymesh.node.splice;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.ReferenceCountUtil;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.protocols.aerotp.Application;
import io.skymesh.protocols.aerotp.Connection;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One TCP socket on one AeroTP connection. It reads only while that has room. Until both directions
 * have ended, closing it in any way resets it, so that no cut stream looks complete.
 */
final class TcpEnd extends ChannelInboundHandlerAdapter implements Application {
  /** So that back pressure reaches the application soon. */
  private static final int RECEIVE_BUFFER_BYTES = 64 << 10;

  private static final int SEGMENTS_PER_READ = 16;

  private final Splices node;
  private final List<Consumer<Channel>> untilConnected = new ArrayList<>();
  private @Nullable Channel channel;

  /** The node's thread has this field, and that of the sockets the others. */
  private @Nullable Connection connection;

  private int directions = 2;
  private boolean inputEnded;

  private TcpEnd(Splices node) {
    this.node = node;
  }

  static ChannelFuture listen(Splices node, int gateway, InetSocketAddress where) {
    return new ServerBootstrap()
        .group(Splices.SOCKETS)
        .channel(NioServerSocketChannel.class)
        .childOption(ChannelOption.TCP_NODELAY, true)
        .option(ChannelOption.AUTO_READ, false)
        .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER_BYTES)
        .childOption(ChannelOption.AUTO_READ, false)
        .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
        .childOption(ChannelOption.SO_LINGER, 0)
        .childHandler(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel socket) {
                TcpEnd end = new TcpEnd(node);
                socket.pipeline().addLast(end);
                node.act(() -> end.connection = node.open(gateway, end));
                end.onConnected(node.track(socket));
              }
            })
        .bind(where);
  }

  static TcpEnd connect(Splices node, Gateway.Ends.Spliced ends, Connection connection) {
    TcpEnd end = new TcpEnd(node);
    end.connection = connection;
    node.dial(
        new Bootstrap()
            .group(Splices.SOCKETS)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.TCP_NODELAY, true)
            .option(ChannelOption.AUTO_READ, false)
            .option(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .option(ChannelOption.SO_LINGER, 0)
            .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER_BYTES)
            .handler(end),
        ends,
        connection,
        end::onConnected);
    return end;
  }

  @Override
  public void write(byte[] bytes) {
    onSocket(
        socket ->
            socket
                .writeAndFlush(Unpooled.wrappedBuffer(bytes))
                .addListener(
                    written -> {
                      if (written.isSuccess()) {
                        onConnection(Connection::onWritten);
                      } else {
                        fail(written.cause());
                      }
                    }));
  }

  @Override
  public void onFinished() {
    onSocket(
        socket -> {
          endDirection(socket);
          ((DuplexChannel) socket).shutdownOutput();
        });
  }

  @Override
  public void onRoom() {
    onSocket(
        socket -> {
          if (!inputEnded) {
            socket.read();
          }
        });
  }

  @Override
  public void onClosed(@Nullable String failure) {
    if (failure != null) {
      Splices.SOCKETS.execute(untilConnected::clear);
    }
    onSocket(Channel::close);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    byte[] bytes = ByteBufUtil.getBytes((ByteBuf) message);
    ReferenceCountUtil.release(message);
    onConnection(open -> open.send(bytes));
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    onConnection(this::readIfRoom);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent && context.channel().isOpen()) {
      inputEnded = true;
      endDirection(context.channel());
      onConnection(Connection::finish);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    fail(cause);
    context.close();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (directions > 0) {
      onConnection(open -> open.abort("an application's socket has closed"));
    }
  }

  private void onConnected(Channel socket) {
    channel = socket;
    untilConnected.forEach(task -> task.accept(socket));
    untilConnected.clear();
    onConnection(
        open -> {
          socket
              .config()
              .setRecvByteBufAllocator(
                  new FixedRecvByteBufAllocator(SEGMENTS_PER_READ * open.segmentPayload()));
          readIfRoom(open);
        });
  }

  private void readIfRoom(Connection open) {
    if (open.hasRoom()) {
      onRoom();
    }
  }

  private void endDirection(Channel socket) {
    if (--directions == 0 && socket.isOpen()) {
      socket.config().setOption(ChannelOption.SO_LINGER, -1);
    }
  }

  private void fail(Throwable cause) {
    onConnection(open -> open.abort("an application's socket: " + Splices.describe(cause)));
  }

  private void onSocket(Consumer<Channel> task) {
    Splices.SOCKETS.execute(
        () -> {
          if (channel == null) {
            untilConnected.add(task);
          } else {
            task.accept(channel);
          }
        });
  }

  private void onConnection(Consumer<Connection> task) {
    node.act(() -> task.accept(Objects.requireNonNull(connection)));
  }
}
