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
 * One UDP client's datagrams on one AeroTP connection. At the target each client has a socket of
 * its own, so that answers find their way back.
 */
final class UdpEnd implements Application {
  private static final int RECEIVE_BUFFER_BYTES = 1 << 20;
  private static final int DATAGRAMS_PER_READ = 64;

  private final Splices node;
  private final CompletableFuture<Consumer<byte[]>> outlet = new CompletableFuture<>();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private final List<byte[]> untilConnected = new ArrayList<>();
  private @Nullable Connection connection;

  private UdpEnd(Splices node) {
    this.node = node;
  }

  static ChannelFuture listen(Splices node, int gateway, InetSocketAddress where) {
    Map<InetSocketAddress, UdpEnd> clients = new HashMap<>();
    return socket(
            node,
            (channel, client, bytes) -> {
              UdpEnd end = clients.get(client);
              if (end == null) {
                end = new UdpEnd(node);
                clients.put(client, end);
                end.closed.thenRun(() -> clients.remove(client));
                end.outlet.complete(
                    answer ->
                        channel.writeAndFlush(
                            new DatagramPacket(Unpooled.wrappedBuffer(answer), client)));
                end.connection = node.open(gateway, end);
              }
              end.connection().send(bytes);
            })
        .bind(where);
  }

  static UdpEnd connect(Splices node, Gateway.Ends.Spliced ends, Connection connection) {
    UdpEnd end = new UdpEnd(node);
    end.connection = connection;
    node.dial(
        socket(node, (_, _, bytes) -> connection.send(bytes)),
        ends,
        connection,
        channel -> node.act(() -> end.onConnected(channel)));
    return end;
  }

  @Override
  public void write(byte[] bytes) {
    if (outlet.isDone()) {
      outlet.join().accept(bytes);
      node.act(() -> connection().onWritten());
    } else {
      untilConnected.add(bytes);
    }
  }

  @Override
  public void onFinished() {
    node.act(() -> connection().finish());
  }

  @Override
  public void onRoom() {}

  @Override
  public void onClosed(@Nullable String failure) {
    closed.complete(null);
  }

  private void onConnected(Channel channel) {
    outlet.complete(bytes -> channel.writeAndFlush(Unpooled.wrappedBuffer(bytes)));
    untilConnected.forEach(this::write);
    untilConnected.clear();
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

  private static Bootstrap socket(Splices node, Reader reader) {
    return new Bootstrap()
        .group(Splices.SOCKETS)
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
                node.act(() -> reader.take(context.channel(), sender, bytes));
              }

              @Override
              public void channelReadComplete(ChannelHandlerContext context) {
                node.act(context::read);
              }

              // A target that is not there yet may be later, as with any UDP.
              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {}
            });
  }
}
