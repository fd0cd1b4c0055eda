package io.skymesh.net.air;

import io.skymesh.net.segment.MessageSegment;
import io.skymesh.net.socket.Sockets;
import io.skymesh.net.udp.UdpSocket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;

/**
 * Decides how long a datagram can be without IP fragmentation, because many pod networks drop
 * fragments. An interface's MTU proves nothing about the path. Overlay networks claim 1,500 bytes
 * and carry less, and clouds claim 9,001 and carry 1,500.
 */
public final class PathMtu {
  /**
   * The MTU of a network that Skymesh makes itself, which carries every message whole. The value is
   * unusual, so it also identifies such a network.
   */
  public static final int UNDERLAY_MTU = 9_500;

  private PathMtu() {}

  /** The longest UDP payload to send from a local address. */
  static int maxDatagramBytes(InetAddress local) throws IOException {
    if (local.isLoopbackAddress()) {
      return Sockets.hasEpoll() ? UdpSocket.MAX_LOOPBACK_BYTES : UdpSocket.MAX_BYTES;
    }
    NetworkInterface device = NetworkInterface.getByInetAddress(local);
    return device != null && device.getMTU() == UNDERLAY_MTU
        ? UdpSocket.MAX_BYTES
        : MessageSegment.MAX_DATAGRAM_BYTES;
  }
}
