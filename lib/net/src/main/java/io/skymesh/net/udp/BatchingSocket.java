package io.skymesh.net.udp;

import io.netty.channel.EventLoop;
import io.skymesh.net.socket.DescriptorWatch;
import io.skymesh.net.socket.Endpoint;
import io.skymesh.net.socket.Libc;
import java.io.IOException;
import java.net.InetAddress;

/**
 * A Linux socket that moves many datagrams in one system call, through buffers that all sockets of
 * a thread share. Netty's epoll loop waits on the socket, but the datagrams bypass Netty's
 * pipeline, which would cost more than the whole channel model does.
 */
final class BatchingSocket implements UdpSocket {
  private static final ThreadLocal<Batch> INCOMING = ThreadLocal.withInitial(Batch::new);
  private static final ThreadLocal<Batch> OUTGOING = ThreadLocal.withInitial(Batch::new);

  private final Batch incoming = INCOMING.get();
  private final Batch outgoing = OUTGOING.get();
  private final int socket;
  private final Endpoint local;
  private final DescriptorWatch watch;

  BatchingSocket(EventLoop loop, Endpoint bind, Receiver receiver) throws IOException {
    socket = LinuxSockets.udp(bind);
    try {
      LinuxSockets.setBufferSizes(socket, BUFFER_BYTES);
      local = LinuxSockets.bind(socket, bind);
    } catch (IOException e) {
      Libc.close(socket);
      throw e;
    }
    watch = DescriptorWatch.watch(loop, socket, () -> incoming.receive(socket, receiver));
  }

  @Override
  public Endpoint local() {
    return local;
  }

  @Override
  public void sendMulticastOn(InetAddress address) throws IOException {
    LinuxSockets.sendMulticastOn(socket, address);
  }

  @Override
  public void join(InetAddress address) throws IOException {
    LinuxSockets.join(socket, local.address(), address);
  }

  @Override
  public void send(byte[] bytes, int length, Endpoint to) {
    outgoing.add(socket, bytes, length, to);
  }

  @Override
  public void flush() {
    outgoing.send();
  }

  @Override
  public void close() {
    flush();
    watch.close();
  }
}
