package io.skymesh.node.ip;

import io.skymesh.core.air.InternetChecksum;
import io.skymesh.core.air.Ipv4;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Joins TCP segments that arrive one straight after the other into one packet for the kernel, as a
 * fast network card does. The order of packets never changes. The kernel does not check a joined
 * packet's checksum, so only segments whose own is right are joined.
 */
public final class ReceiveOffload {
  private static final int MAX_PACKET_BYTES = 0xffff;
  private static final int TCP_AT = Ipv4.HEADER_BYTES;
  private static final int FLAGS_AT = TCP_AT + Tcp.FLAGS_AT;

  private final ByteBuffer buffer;
  private final Device device;
  private final List<byte[]> held = new ArrayList<>();
  private int joinedBytes;

  /** Takes what is at the start of the buffer: an {@link OffloadHeader}, and then a packet. */
  @FunctionalInterface
  public interface Device {
    /**
     * Writes so many bytes.
     *
     * @param segments how many packets of the mesh these bytes stand for
     */
    void write(int length, int segments);
  }

  /** Makes one that writes through a buffer, which must hold a header and the longest packet. */
  public ReceiveOffload(ByteBuffer buffer, Device device) {
    this.buffer = buffer;
    this.device = device;
  }

  /** Takes a packet. It has been written by the end of the next {@link #flush}. */
  public void add(byte[] packet) {
    boolean joinable = isJoinable(packet);
    if (!held.isEmpty() && !(joinable && follows(packet))) {
      flush();
    }
    joinedBytes += held.isEmpty() ? packet.length : payloadBytes(packet);
    held.add(packet);
    if (!joinable || packet[FLAGS_AT] != Tcp.ACK || packet.length < held.getFirst().length) {
      flush();
    }
  }

  public void flush() {
    if (held.size() == 1) {
      OffloadHeader.NONE.write(buffer);
      buffer.put(OffloadHeader.BYTES, held.getFirst());
    } else if (held.isEmpty()) {
      return;
    } else {
      join();
    }
    device.write(OffloadHeader.BYTES + joinedBytes, held.size());
    held.clear();
    joinedBytes = 0;
  }

  private void join() {
    byte[] first = held.getFirst();
    int payloadAt = Tcp.payloadAt(first, TCP_AT);
    byte[] headers = Arrays.copyOf(first, payloadAt);
    Ipv4.setLengthAndId(headers, joinedBytes, Ipv4.id(first));
    headers[FLAGS_AT] = held.getLast()[FLAGS_AT];
    long pseudoHeader = Tcp.pseudoHeader(first, joinedBytes - TCP_AT);
    ByteBuffer.wrap(headers)
        .putShort(
            TCP_AT + Tcp.CHECKSUM_AT, (short) ~InternetChecksum.of(pseudoHeader, first, 0, 0));
    new OffloadHeader(true, payloadAt, payloadBytes(first), TCP_AT, Tcp.CHECKSUM_AT).write(buffer);
    buffer.put(OffloadHeader.BYTES, headers);
    int at = OffloadHeader.BYTES + payloadAt;
    for (byte[] segment : held) {
      buffer.put(at, segment, payloadAt, segment.length - payloadAt);
      at += segment.length - payloadAt;
    }
  }

  /** Whether a packet is undamaged TCP data, with no IP options and no flag but ACK and PSH. */
  private static boolean isJoinable(byte[] packet) {
    return packet.length > TCP_AT + Tcp.HEADER_BYTES
        && Ipv4.protocol(packet) == Ipv4.TCP
        && Ipv4.isValid(packet)
        && Ipv4.headerBytes(packet) == TCP_AT
        && Ipv4.fragmentOffset(packet) == 0
        && !Ipv4.hasMoreFragments(packet)
        && (packet[FLAGS_AT] & ~Tcp.PSH) == Tcp.ACK
        && Tcp.payloadAt(packet, TCP_AT) >= TCP_AT + Tcp.HEADER_BYTES
        && payloadBytes(packet) > 0
        && Tcp.checksum(packet) == 0;
  }

  /** Whether a segment has the next bytes of the held ones, and headers that say the same. */
  private boolean follows(byte[] packet) {
    byte[] last = held.getLast();
    int payloadAt = Tcp.payloadAt(last, TCP_AT);
    return packet.length <= last.length
        && joinedBytes + payloadBytes(packet) <= MAX_PACKET_BYTES
        && sequence(packet) == sequence(last) + payloadBytes(last)
        // The ECN bits, and then the don't-fragment flag and the TTL.
        && packet[1] == last[1]
        && agree(packet, last, 6, 10)
        // The addresses and ports, the acknowledgement and the header's length, and the window.
        && agree(packet, last, 12, TCP_AT + Tcp.SEQUENCE_AT)
        && agree(packet, last, TCP_AT + Tcp.ACKNOWLEDGEMENT_AT, FLAGS_AT)
        && agree(packet, last, FLAGS_AT + 1, TCP_AT + Tcp.CHECKSUM_AT)
        // The options, among which is the timestamp.
        && agree(packet, last, TCP_AT + Tcp.HEADER_BYTES, payloadAt);
  }

  private static boolean agree(byte[] a, byte[] b, int from, int to) {
    return Arrays.equals(a, from, to, b, from, to);
  }

  private static int sequence(byte[] packet) {
    return ByteBuffer.wrap(packet).getInt(TCP_AT + Tcp.SEQUENCE_AT);
  }

  private static int payloadBytes(byte[] packet) {
    return packet.length - Tcp.payloadAt(packet, TCP_AT);
  }
}
