package io.skymesh.node.ip;

import io.skymesh.core.air.Ipv4;
import io.skymesh.core.control.AppStats;
import io.skymesh.core.time.Nanos;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Follows one node's attempts to open TCP connections, to find the services that no longer answer.
 * The packets to a service that has crashed still arrive, so no count of packets shows it.
 */
public final class ConnectionAttempts {
  /** A service is dead once it has been tried in vain for this long. */
  private static final long DEAD_AFTER_NS = 2 * Nanos.SECOND;

  private static final int MAX_SERVICES = 256;

  private final int node;

  /** The services that have accepted no connection since the first of some attempts. */
  private final Map<Long, AppStats.DeadService> unanswered = new LinkedHashMap<>();

  public ConnectionAttempts(int node) {
    this.node = node;
  }

  /** Takes a valid packet that this node's kernel sends to a node. */
  public void onSent(int to, byte[] packet, long timeNs) {
    int port = servicePort(packet, Tcp.SYN);
    if (port >= 0 && (unanswered.size() < MAX_SERVICES || unanswered.containsKey(key(to, port)))) {
      unanswered.compute(
          key(to, port),
          (_, known) ->
              new AppStats.DeadService(
                  node, to, port, known == null ? timeNs : known.fromNs(), timeNs));
    }
  }

  /** Takes a valid packet that has come from a node. */
  public void onArrived(int from, byte[] packet) {
    if (!unanswered.isEmpty()) {
      unanswered.remove(key(from, servicePort(packet, Tcp.SYN | Tcp.ACK)));
    }
  }

  public List<AppStats.DeadService> deadServices() {
    return unanswered.values().stream()
        .filter(service -> service.untilNs() - service.fromNs() >= DEAD_AFTER_NS)
        .toList();
  }

  /** The server's port, if the packet is the step of a handshake with these flags, or else -1. */
  private static int servicePort(byte[] packet, int flags) {
    IpHeader header = IpHeader.of(packet);
    return Tcp.isHandshake(header, packet, flags)
        ? Ipv4.word(packet, header.length() + (flags == Tcp.SYN ? 2 : 0))
        : -1;
  }

  private static long key(int server, int port) {
    return (long) server << 32 | Integer.toUnsignedLong(port);
  }
}
