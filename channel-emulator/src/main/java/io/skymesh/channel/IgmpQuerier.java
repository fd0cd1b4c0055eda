package io.skymesh.channel;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.udp.LinuxSockets;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.concurrent.TimeUnit;

/**
 * Sends IGMPv2 general queries (RFC 2236). A Linux bridge floods multicast to every port until it
 * hears a querier. From then on it sends a group's traffic to the members and the querier alone.
 */
final class IgmpQuerier {
  private static final int INTERVAL_S = 5;
  private static final int IPPROTO_IGMP = 2;
  private static final InetAddress ALL_HOSTS = InetAddress.ofLiteral("224.0.0.1");
  private static final byte[] ROUTER_ALERT = {(byte) 0x94, 4, 0, 0};

  /** A general query: type 0x11, a response time of 0.2 s, the checksum, and the group 0.0.0.0. */
  private static final byte[] QUERY = {0x11, 2, (byte) 0xee, (byte) 0xfd, 0, 0, 0, 0};

  private IgmpQuerier() {}

  /**
   * Queries on the interface with the given address, until the loop closes. IGMP is for IPv4, so
   * with an IPv6 address this does nothing.
   */
  static void start(EventLoop loop, InetAddress local) {
    if (!(local instanceof Inet4Address)) {
      return;
    }
    query(local);
    loop.scheduleAtFixedRate(() -> query(local), INTERVAL_S, INTERVAL_S, TimeUnit.SECONDS);
  }

  /**
   * A socket that stayed open would fill up with the members' answers, so each query has its own.
   */
  private static void query(InetAddress local) {
    try {
      LinuxSockets.sendRaw(IPPROTO_IGMP, ROUTER_ALERT, QUERY, local, ALL_HOSTS);
    } catch (IOException e) {
      throw new RunFailedException(
          "cannot send IGMP queries, which needs the NET_RAW capability", e);
    }
  }
}
