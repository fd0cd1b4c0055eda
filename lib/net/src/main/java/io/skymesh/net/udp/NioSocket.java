package io.skymesh.net.udp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.skymesh.net.socket.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** The socket for hosts without epoll. */
final class NioSocket implements UdpSocket {
  private final NioDatagramChannel channel;

  NioSocket(EventLoop loop, Endpoint bind, Receiver receiver) throws IOException {
    channel =
        new NioDatagramChannel(
            bind.isIpv4() ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6);
    channel
        .config()
        .setReceiveBufferSize(BUFFER_BYTES)
        .setSendBufferSize(BUFFER_BYTES)
        .setWriteBufferWaterMark(new WriteBufferWaterMark(BUFFER_BYTES / 2, BUFFER_BYTES))
        .setRecvByteBufAllocator(new FixedRecvByteBufAllocator(MAX_BYTES).maxMessagesPerRead(32));
    channel.pipeline().addLast(new ReceivingHandler(receiver));
    require(loop.register(channel));
    require(channel.bind(new InetSocketAddress(bind.address(), bind.port())));
  }

  @Override
  public Endpoint local() {
    return endpoint(channel.localAddress());
  }

  @Override
  public void sendMulticastOn(InetAddress local) throws IOException {
    channel
        .config()
        .setTimeToLive(UdpSocket.multicastTtl(local))
        .setNetworkInterface(UdpSocket.interfaceOf(local));
  }

  @Override
  public void join(InetAddress local) throws IOException {
    require(channel.joinGroup(channel.localAddress(), UdpSocket.interfaceOf(local)));
  }

  @Override
  public void send(byte[] bytes, int length, Endpoint to) {
    if (channel.isWritable()) {
      ByteBuf copy = channel.alloc().ioBuffer(length).writeBytes(bytes, 0, length);
      channel.write(new DatagramPacket(copy, new InetSocketAddress(to.address(), to.port())));
    }
  }

  @Override
  public void flush() {
    channel.flush();
  }

  private static Endpoint endpoint(InetSocketAddress address) {
    return Endpoint.of(address.getAddress(), address.getPort());
  }

  /**
   * Checks the result of an operation. On the channel's own loop, register, bind and join complete
   * at once, so there is no need to wait.
   */
  private void require(ChannelFuture done) throws IOException {
    if (done.cause() != null) {
      channel.close();
      throw new IOException(done.cause().getMessage(), done.cause());
    }
  }

  private static final class ReceivingHandler extends SimpleChannelInboundHandler<DatagramPacket> {
    private final Receiver receiver;

    ReceivingHandler(Receiver receiver) {
      this.receiver = receiver;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      receiver.onDatagram(packet.content().nioBuffer(), endpoint(packet.sender()));
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
      receiver.onBurstEnd();
    }
  }

  @Override
  public void close() {
    channel.close();
  }
}
