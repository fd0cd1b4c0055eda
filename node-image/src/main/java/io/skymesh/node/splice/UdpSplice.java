package io.skymesh.node.splice;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.skymesh.core.air.Frame;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.protocols.aerotp.Application;
import io.skymesh.protocols.aerotp.Connection;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Splices one UDP client's datagrams onto one AeroTP connection. At the target each client has a
 * socket of its own, so that answers find their way back.
 */
final class UdpSplice implements Application {
  private static final int RECEIVE_BUFFER_BYTES = 1 << 20;
  private static final int DATAGRAMS_PER_READ = 64;

  private final GatewaySockets owner;
  private final CompletableFuture<Consumer<byte[]>> receiver = new CompletableFuture<>();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private final List<byte[]> pendingUntilConnected = new ArrayList<>();
  private @Nullable Connection connection;

  private UdpSplice(GatewaySockets owner) {
    this.owner = owner;
  }

  static ChannelFuture listen(GatewaySockets owner, int gateway, InetSocketAddress localAddress) {
    Map<InetSocketAddress, UdpSplice> clients = new HashMap<>();
    return socket(
            owner,
            (channel, client, bytes) -> {
              UdpSplice splice = clients.get(client);
              if (splice == null) {
                splice = new UdpSplice(owner);
                clients.put(client, splice);
                splice.closed.thenRun(() -> clients.remove(client));
                splice.receiver.complete(
                    answer ->
                        channel.writeAndFlush(
                            new DatagramPacket(Unpooled.wrappedBuffer(answer), client)));
                splice.connection = owner.open(gateway, splice);
              }
              splice.connection().send(bytes);
            })
        .bind(localAddress);
  }

  static UdpSplice connect(GatewaySockets owner, Gateway.Ends.Spliced ends, Connection connection) {
    UdpSplice splice = new UdpSplice(owner);
    splice.connection = connection;
    owner.connectToTarget(
        socket(owner, (_, _, bytes) -> connection.send(bytes)),
        ends,
        connection,
        channel -> owner.runOnNode(() -> splice.onConnected(channel)));
    return splice;
  }

  @Override
  public void write(byte[] bytes) {
    if (receiver.isDone()) {
      receiver.join().accept(bytes);
      owner.runOnNode(() -> connection().onWritten());
    } else {
      pendingUntilConnected.add(bytes);
    }
  }

  @Override
  public void onFinished() {
    owner.runOnNode(() -> connection().finish());
  }

  @Override
  public void onRoom() {}

  @Override
  public void onClosed(@Nullable String failure) {
    closed.complete(null);
  }

  private void onConnected(Channel channel) {
    receiver.complete(bytes -> channel.writeAndFlush(Unpooled.wrappedBuffer(bytes)));
    pendingUntilConnected.forEach(this::write);
    pendingUntilConnected.clear();
    closed.thenRun(channel::close);
    channel.read();
  }

  private Connection connection() {
    return Objects.requireNonNull(connection);
  }

  /** Takes a datagram, in the node's time. */
  private interface Reader {
    void take(Channel channel, InetSocketAddress sender, byte[] bytes);
  }

  private static Bootstrap socket(GatewaySockets owner, Reader reader) {
    return new Bootstrap()
        .group(GatewaySockets.SOCKETS)
        .channel(NioDatagramChannel.class)
        .option(ChannelOption.AUTO_READ, false)
        .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER_BYTES)
        .option(
            ChannelOption.RECVBUF_ALLOCATOR,
            new FixedRecvByteBufAllocator(Frame.MAX_BYTES).maxMessagesPerRead(DATAGRAMS_PER_READ))
        .handler(
            new SimpleChannelInboundHandler<DatagramPacket>() {
              @Override
              protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
                byte[] bytes = ByteBufUtil.getBytes(datagram.content());
                InetSocketAddress sender = datagram.sender();
                owner.runOnNode(() -> reader.take(context.channel(), sender, bytes));
              }

              @Override
              public void channelReadComplete(ChannelHandlerContext context) {
                owner.runOnNode(context::read);
              }

              // Errors are ignored, because a UDP target that is not there yet may start later.
              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {}
            });
  }
}
