package io.skymesh.net.udp;

import io.netty.channel.EventLoop;
import io.skymesh.core.air.AirCodec;
import io.skymesh.net.socket.Endpoint;
import io.skymesh.net.socket.Sockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;

/**
 * A bound UDP socket, which sends and receives only in the family of its address. It must be opened
 * and used on one event loop, and it closes when that loop ends.
 */
public sealed interface UdpSocket permits BatchingSocket, NioSocket {
  /** The length of the longest datagram that every socket can send and receive whole. */
  int MAX_BYTES = AirCodec.MAX_BYTES;

  /**
   * The same for Linux's loopback, on which one long datagram costs less than several short ones.
   */
  int MAX_LOOPBACK_BYTES = 65_000;

  /**
   * The size that is requested for each socket buffer. Linux grants at most {@code
   * net.core.rmem_max} and {@code wmem_max}.
   */
  int BUFFER_BYTES = 4 << 20;

  /** Receives the datagrams that arrive at a socket. */
  interface Receiver {
    /** Handles a datagram. The buffer is valid only during the call. */
    void onDatagram(ByteBuffer bytes, Endpoint sender);

    /** Called after each burst of datagrams. */
    void onBurstEnd();
  }

  /**
   * Opens a socket for datagrams of up to some length. Only Linux takes more than {@link
   * #MAX_BYTES}.
   */
  static UdpSocket open(EventLoop loop, Endpoint bind, int maxBytes, Receiver receiver)
      throws IOException {
    return Sockets.hasEpoll()
        ? new BatchingSocket(loop, bind, maxBytes, receiver)
        : new NioSocket(loop, bind, receiver);
  }

  /**
   * Returns a TTL that keeps multicast on the interface's own network, or on this host if the
   * interface is loopback.
   */
  static int multicastTtl(InetAddress local) {
    return local.isLoopbackAddress() ? 0 : 1;
  }

  static NetworkInterface interfaceOf(InetAddress local) throws IOException {
    NetworkInterface found = NetworkInterface.getByInetAddress(local);
    if (found == null) {
      throw new IOException("no interface has the address " + local.getHostAddress());
    }
    return found;
  }

  Endpoint local();

  /** Sends multicast on the interface with this address alone. */
  void sendMulticastOn(InetAddress local) throws IOException;

  /** Joins the group that the socket is bound to, on the interface with this address. */
  void join(InetAddress local) throws IOException;

  /**
   * Queues a copy of the first {@code length} bytes until {@link #flush}. A datagram that the
   * kernel refuses is lost.
   */
  void send(byte[] bytes, int length, Endpoint to);

  void flush();

  void close();
}
