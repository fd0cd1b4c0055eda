package io.skymesh.net.udp;

import io.netty.channel.EventLoop;
import io.skymesh.net.socket.DescriptorWatch;
import io.skymesh.net.socket.Endpoint;
import io.skymesh.net.socket.Libc;
import java.io.IOException;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;

/**
 * A Linux socket that moves many datagrams in one system call, through buffers that all sockets of
 * a thread share. Netty's epoll loop waits on the socket, but the datagrams bypass Netty's
 * pipeline, which would cost more than the whole channel model does.
 */
final class BatchingSocket implements UdpSocket {
  /** A thread's buffers, by the length of their longest datagram. */
  private static final ThreadLocal<Map<Integer, Batch>> INCOMING =
      ThreadLocal.withInitial(HashMap::new);

  private static final ThreadLocal<Map<Integer, Batch>> OUTGOING =
      ThreadLocal.withInitial(HashMap::new);

  private final Batch incoming;
  private final Batch outgoing;
  private final int socket;
  private final Endpoint local;
  private final DescriptorWatch watch;

  BatchingSocket(EventLoop loop, Endpoint bind, int maxBytes, Receiver receiver)
      throws IOException {
    incoming = INCOMING.get().computeIfAbsent(maxBytes, Batch::new);
    outgoing = OUTGOING.get().computeIfAbsent(maxBytes, Batch::new);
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
