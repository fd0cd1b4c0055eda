package io.skymesh.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.skymesh.core.air.AirCodec;
import io.skymesh.core.air.AirMessage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;

/** A UDP socket for the {@link AirMessage}s of one run. Used from its event loop alone. */
public final class AirSocket {
  /** Linux grants at most {@code net.core.rmem_max}. */
  private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

  private static final int MOST_BYTES_UNSENT = 8 << 20;
  private static final ThreadLocal<ByteBuffer> SCRATCH =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(AirCodec.MAX_BYTES));

  private final DatagramChannel channel = Sockets.datagramChannel();
  private final long runId;
  private final SocketCounter counter;

  /** Takes what arrives. */
  public interface Listener {
    /** Takes a well-formed message of this run, or returns false to refuse it. */
    boolean onMessage(int address, AirMessage message, InetSocketAddress sender);

    /** Called after each burst of messages. */
    void onBurstEnd();
  }

  /** Opens the socket. Must be called on the loop, where registering and binding end at once. */
  public AirSocket(
      EventLoop loop, InetSocketAddress bind, long runId, SocketCounter counter, Listener listener)
      throws IOException {
    this.runId = runId;
    this.counter = counter;
    channel
        .config()
        .setReceiveBufferSize(RECEIVE_BUFFER_BYTES)
        .setWriteBufferWaterMark(new WriteBufferWaterMark(MOST_BYTES_UNSENT / 2, MOST_BYTES_UNSENT))
        .setRecvByteBufAllocator(
            new FixedRecvByteBufAllocator(AirCodec.MAX_BYTES).maxMessagesPerRead(64));
    channel.pipeline().addLast(new DecodingHandler(listener));
    require(loop.register(channel));
    require(channel.bind(bind));
  }

  public InetSocketAddress localAddress() {
    return channel.localAddress();
  }

  /** Keeps multicast on the interface with this address: on the host itself if that is loopback. */
  public void sendMulticastOn(InetAddress local) throws IOException {
    Sockets.setMulticastTtl(channel, local.isLoopbackAddress() ? 0 : 1);
    channel.config().setNetworkInterface(interfaceOf(local));
  }

  /** Joins the group that the socket is bound to, on the interface with this address. */
  public void join(InetAddress local) throws IOException {
    require(channel.joinGroup(localAddress(), interfaceOf(local)));
  }

  /** Queues a message until {@link #flush}. One that the host cannot take is lost, and shows so. */
  public void send(int address, AirMessage message, InetSocketAddress to) {
    counter.sent(message);
    if (channel.isWritable()) {
      ByteBuffer scratch = SCRATCH.get().clear();
      AirCodec.encode(new AirCodec.Datagram(runId, address, message), scratch);
      ByteBuf bytes = channel.alloc().ioBuffer(scratch.position()).writeBytes(scratch.flip());
      channel.write(new DatagramPacket(bytes, to), channel.voidPromise());
    }
  }

  public void flush() {
    channel.flush();
  }

  public void close() {
    channel.close();
  }

  private static NetworkInterface interfaceOf(InetAddress local) throws IOException {
    NetworkInterface found = NetworkInterface.getByInetAddress(local);
    if (found == null) {
      throw new IOException("no interface has the address " + local.getHostAddress());
    }
    return found;
  }

  private void require(ChannelFuture done) throws IOException {
    if (done.cause() != null) {
      channel.close();
      throw new IOException(done.cause().getMessage(), done.cause());
    }
  }

  private final class DecodingHandler extends SimpleChannelInboundHandler<DatagramPacket> {
    private final Listener listener;

    DecodingHandler(Listener listener) {
      this.listener = listener;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      AirCodec.Datagram datagram = AirCodec.decode(packet.content().nioBuffer());
      if (datagram != null
          && datagram.runId() == runId
          && listener.onMessage(datagram.address(), datagram.message(), packet.sender())) {
        counter.received(datagram.message());
      } else {
        counter.refused();
      }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
      listener.onBurstEnd();
    }

    /** A send that fails is already accounted for: it was counted as sent and is never received. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (!(cause instanceof IOException)) {
        context.fireExceptionCaught(cause);
      }
    }
  }
}
