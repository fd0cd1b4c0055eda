package io.skymesh.node.ip;

import io.skymesh.core.air.Ipv4;
import io.skymesh.core.control.AppStats;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.time.Nanos;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;

/**
 * Measures the payload that reaches one node's applications. For TCP that is how far the node's own
 * acknowledgements advance, so a byte counts once, and only when all before it have come. For UDP
 * it is the datagrams that arrive whole.
 */
public final class GoodputMeter {
  private static final int MAX_SERVICES = 256;
  private static final int MAX_TRACKED = 16_384;

  /** After this time or this many packets, a repeated 16-bit id belongs to another datagram. */
  private static final long REASSEMBLY_NS = 30 * Nanos.SECOND;

  private static final int REASSEMBLY_PACKETS = 30_000;
  private static final int UDP_HEADER_BYTES = 8;

  private final int node;
  private final Timeline timeline;
  private final Map<Service, long[]> series = new LinkedHashMap<>();
  private final LinkedHashMap<Long, Connection> connections = new LinkedHashMap<>(16, 0.75f, true);
  private final LinkedHashMap<Long, Datagram> datagrams = new LinkedHashMap<>();

  private long udpPackets;

  private record Service(int from, String protocol, int port) {}

  /** The bytes that come in on one connection. */
  private static final class Connection {
    final Service service;
    final int first;
    int next;

    /** A FIN is acknowledged like one more byte. */
    boolean finished;

    int finAt;

    Connection(Service service, int first) {
      this.service = service;
      this.first = first;
      next = first;
    }
  }

  /** The fragments of a UDP datagram so far. */
  private static final class Datagram {
    int port;
    int received;
    int length = -1;
    long firstNs;
    long firstSerial;
  }

  public GoodputMeter(int node, Timeline timeline) {
    this.node = node;
    this.timeline = timeline;
  }

  /** Takes a valid packet that has come from a node. */
  public void arrived(int from, byte[] packet, long timeNs) {
    IpHeader header = IpHeader.of(packet);
    if (header.protocol() == Ipv4.UDP) {
      datagram(from, header, header.payload(packet), timeNs);
    } else if (header.startsWith(Ipv4.TCP, Tcp.HEADER_BYTES, packet)) {
      ByteBuffer tcp = header.payload(packet);
      int flags = tcp.get(Tcp.FLAGS_AT);
      long key = key(from, tcp.getChar(0), tcp.getChar(2));
      int sequence = tcp.getInt(Tcp.SEQUENCE_AT);
      Connection known = connections.get(key);
      if ((flags & Tcp.SYN) != 0 && (known == null || known.first != sequence + 1)) {
        int port = tcp.getChar((flags & Tcp.ACK) != 0 ? 0 : 2);
        track(connections, key, new Connection(new Service(from, "tcp", port), sequence + 1));
      } else if ((flags & Tcp.FIN) != 0 && known != null) {
        known.finished = true;
        known.finAt =
            sequence + tcp.capacity() + header.length() - Tcp.payloadAt(packet, header.length());
      }
    }
  }

  /** Takes a valid packet that this node's kernel sends to a node. */
  public void onSent(int to, byte[] packet, long timeNs) {
    IpHeader header = IpHeader.of(packet);
    ByteBuffer tcp = header.payload(packet);
    if (!header.startsWith(Ipv4.TCP, Tcp.HEADER_BYTES, packet)
        || (tcp.get(Tcp.FLAGS_AT) & (Tcp.ACK | Tcp.RST)) != Tcp.ACK) {
      return;
    }
    long key = key(to, tcp.getChar(2), tcp.getChar(0));
    int acknowledged = tcp.getInt(Tcp.ACKNOWLEDGEMENT_AT);
    Connection known = connections.get(key);
    if (known == null) {
      track(connections, key, new Connection(new Service(to, "tcp", lowerPort(tcp)), acknowledged));
      return;
    }
    int upTo = known.finished && acknowledged == known.finAt + 1 ? known.finAt : acknowledged;
    if (upTo - known.next > 0) {
      add(known.service, upTo - known.next, timeNs);
      known.next = upTo;
    }
  }

  public List<AppStats.Goodput> stats() {
    List<AppStats.Goodput> all = new ArrayList<>();
    series.forEach(
        (s, bytes) ->
            all.add(new AppStats.Goodput(s.from(), node, s.protocol(), s.port(), bytes.clone())));
    return all;
  }

  private void datagram(int from, IpHeader header, ByteBuffer udp, long timeNs) {
    int offset = header.fragmentOffset();
    boolean more = header.hasMoreFragments();
    if (offset == 0 && udp.capacity() < UDP_HEADER_BYTES) {
      return;
    }
    long key = key(from, header.id() >>> 16, header.id() & 0xffff);
    Datagram known = offset > 0 || more ? datagrams.remove(key) : null;
    udpPackets++;
    Datagram whole = known;
    if (whole == null
        || timeNs - whole.firstNs > REASSEMBLY_NS
        || udpPackets - whole.firstSerial > REASSEMBLY_PACKETS) {
      whole = new Datagram();
      whole.firstNs = timeNs;
      whole.firstSerial = udpPackets;
    }
    whole.received += udp.capacity();
    whole.port = offset == 0 ? lowerPort(udp) : whole.port;
    whole.length = more ? whole.length : offset + udp.capacity();
    if (whole.received == whole.length) {
      add(new Service(from, "udp", whole.port), whole.length - UDP_HEADER_BYTES, timeNs);
    } else {
      track(datagrams, key, whole);
    }
  }

  private void add(Service service, int bytes, long timeNs) {
    Service counted =
        series.size() < MAX_SERVICES || series.containsKey(service)
            ? service
            : new Service(service.from(), service.protocol(), 0);
    int slot = timeline.interval(timeNs);
    long[] sums = series.get(counted);
    if (sums == null || slot >= sums.length) {
      sums = sums == null ? new long[slot + 1] : Arrays.copyOf(sums, slot + 1);
      series.put(counted, sums);
    }
    sums[slot] += bytes;
  }

  private static <T> void track(SequencedMap<Long, T> map, long key, T value) {
    map.put(key, value);
    if (map.size() > MAX_TRACKED) {
      map.pollFirstEntry();
    }
  }

  /** The port of the service is the lower one, because clients take high ports. */
  private static int lowerPort(ByteBuffer header) {
    return Math.min(header.getChar(0), header.getChar(2));
  }

  private static long key(int peer, int first, int second) {
    return (long) peer << 32 | (long) first << 16 | second;
  }
}
