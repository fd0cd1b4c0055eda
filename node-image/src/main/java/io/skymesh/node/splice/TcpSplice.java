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
 * Splices one TCP socket onto one AeroTP connection. The socket is read only while the connection
 * has room. Until both directions have ended, closing the socket resets it, so that a stream that
 * was cut off never looks complete.
 */
final class TcpSplice extends ChannelInboundHandlerAdapter implements Application {
  /** The buffer is small, so that back pressure reaches the application soon. */
  private static final int RECEIVE_BUFFER_BYTES = 64 << 10;

  private static final int SEGMENTS_PER_READ = 16;

  private final GatewaySockets owner;
  private final List<Consumer<Channel>> pendingUntilConnected = new ArrayList<>();
  private @Nullable Channel channel;

  /** The node's thread uses this field. The sockets' thread uses all the others. */
  private @Nullable Connection connection;

  private int openDirections = 2;
  private boolean inputEnded;

  private TcpSplice(GatewaySockets owner) {
    this.owner = owner;
  }

  static ChannelFuture listen(GatewaySockets owner, int gateway, InetSocketAddress localAddress) {
    return new ServerBootstrap()
        .group(GatewaySockets.SOCKETS)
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
                TcpSplice splice = new TcpSplice(owner);
                socket.pipeline().addLast(splice);
                owner.runOnNode(() -> splice.connection = owner.open(gateway, splice));
                splice.onConnected(owner.track(socket));
              }
            })
        .bind(localAddress);
  }

  static TcpSplice connect(GatewaySockets owner, Gateway.Ends.Spliced ends, Connection connection) {
    TcpSplice splice = new TcpSplice(owner);
    splice.connection = connection;
    owner.connectToTarget(
        new Bootstrap()
            .group(GatewaySockets.SOCKETS)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.TCP_NODELAY, true)
            .option(ChannelOption.AUTO_READ, false)
            .option(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .option(ChannelOption.SO_LINGER, 0)
            .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER_BYTES)
            .handler(splice),
        ends,
        connection,
        splice::onConnected);
    return splice;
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
      GatewaySockets.SOCKETS.execute(pendingUntilConnected::clear);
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
    if (openDirections > 0) {
      onConnection(open -> open.abort("an application's socket has closed"));
    }
  }

  private void onConnected(Channel socket) {
    channel = socket;
    pendingUntilConnected.forEach(task -> task.accept(socket));
    pendingUntilConnected.clear();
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
    if (--openDirections == 0 && socket.isOpen()) {
      socket.config().setOption(ChannelOption.SO_LINGER, -1);
    }
  }

  private void fail(Throwable cause) {
    onConnection(open -> open.abort("an application's socket: " + GatewaySockets.describe(cause)));
  }

  private void onSocket(Consumer<Channel> task) {
    GatewaySockets.SOCKETS.execute(
        () -> {
          if (channel == null) {
            pendingUntilConnected.add(task);
          } else {
            task.accept(channel);
          }
        });
  }

  private void onConnection(Consumer<Connection> task) {
    owner.runOnNode(() -> task.accept(Objects.requireNonNull(connection)));
  }
}
