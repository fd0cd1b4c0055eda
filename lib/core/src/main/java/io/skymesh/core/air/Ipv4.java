package io.skymesh.core.air;

import io.skymesh.core.Seeds;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The fields of an IPv4 packet that fills an array (RFC 791). */
public final class Ipv4 {
  public static final int HEADER_BYTES = 20;
  public static final int ICMP = 1;
  public static final int TCP = 6;
  public static final int UDP = 17;

  private static final int LENGTH_AT = 2;
  private static final int FRAGMENT_AT = 6;
  private static final int CHECKSUM_AT = 10;
  private static final int DONT_FRAGMENT = 0x4000;
  private static final int MORE_FRAGMENTS = 0x2000;
  private static final int OFFSET_MASK = 0x1fff;
  private static final byte TTL = 64;

  private Ipv4() {}

  /** Makes a packet with a valid header and a payload of zeros. */
  public static byte[] start(int source, int destination, int protocol, int id, int payload) {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + payload);
    out.putShort((short) 0x4500).putShort((short) out.capacity()).putShort((short) id);
    out.putShort((short) 0).put(TTL).put((byte) protocol).putShort((short) 0);
    updateChecksum(out.putInt(source).putInt(destination).array());
    return out.array();
  }

  /** Sets the byte that has the DSCP and the ECN bits. */
  public static void setTos(byte[] packet, int tos) {
    if (tos != 0) {
      packet[1] = (byte) tos;
      updateChecksum(packet);
    }
  }

  /** A view of what follows the header. */
  public static ByteBuffer payload(byte[] packet) {
    return ByteBuffer.wrap(packet).position(headerBytes(packet)).slice();
  }

  /**
   * Whether the version, the lengths and the header checksum are right. The other methods assume
   * that they are.
   */
  public static boolean isValid(byte[] packet) {
    return MeshAddress.isPacket(packet, 0)
        && headerBytes(packet) >= HEADER_BYTES
        && headerBytes(packet) <= packet.length
        && InternetChecksum.of(packet, 0, headerBytes(packet)) == 0;
  }

  public static int headerBytes(byte[] packet) {
    return (packet[0] & 0xf) * 4;
  }

  public static int ttl(byte[] packet) {
    return packet[8] & 0xff;
  }

  public static int protocol(byte[] packet) {
    return packet[9] & 0xff;
  }

  public static int source(byte[] packet) {
    return ByteBuffer.wrap(packet).getInt(12);
  }

  public static int destination(byte[] packet) {
    return ByteBuffer.wrap(packet).getInt(16);
  }

  public static boolean mayFragment(byte[] packet) {
    return (word(packet, FRAGMENT_AT) & DONT_FRAGMENT) == 0;
  }

  /**
   * A hash that stays the same for one packet on every hop, and most likely differs between
   * packets.
   */
  public static long fingerprint(byte[] packet) {
    ByteBuffer bytes = ByteBuffer.wrap(packet);
    long hash = Seeds.mix(bytes.getLong(12), bytes.getLong(0) << 16 | protocol(packet));
    // The first 20 bytes of a TCP header include the sequence number and the checksum.
    int end = Math.min(packet.length, headerBytes(packet) + 20);
    for (int at = headerBytes(packet); at + Integer.BYTES <= end; at += Integer.BYTES) {
      hash = Seeds.mix(hash, bytes.getInt(at));
    }
    return hash;
  }

  /** Cuts a packet, which may itself be a fragment, into fragments of at most the given size. */
  public static List<byte[]> fragments(byte[] packet, int mtu) {
    int header = headerBytes(packet);
    int step = (mtu - header) & ~7;
    List<byte[]> pieces = new ArrayList<>();
    for (int at = header; at < packet.length; at += step) {
      int length = Math.min(step, packet.length - at);
      int more = at + length < packet.length ? MORE_FRAGMENTS : 0;
      ByteBuffer piece = ByteBuffer.allocate(header + length);
      piece.put(packet, 0, header).put(packet, at, length);
      piece.putShort(LENGTH_AT, (short) piece.capacity());
      piece.putShort(FRAGMENT_AT, (short) ((word(packet, FRAGMENT_AT) + (at - header) / 8) | more));
      updateChecksum(piece.array());
      pieces.add(piece.array());
    }
    return pieces;
  }

  /** Sets the length and the id in a header, and its checksum to match. */
  public static void setLengthAndId(byte[] packet, int length, int id) {
    ByteBuffer.wrap(packet).putShort(LENGTH_AT, (short) length).putShort(4, (short) id);
    updateChecksum(packet);
  }

  public static int id(byte[] packet) {
    return word(packet, 4);
  }

  /** Where a fragment's payload lies in the whole packet's, in bytes. */
  public static int fragmentOffset(byte[] packet) {
    return (word(packet, FRAGMENT_AT) & OFFSET_MASK) * 8;
  }

  public static boolean hasMoreFragments(byte[] packet) {
    return (word(packet, FRAGMENT_AT) & MORE_FRAGMENTS) != 0;
  }

  public static int word(byte[] bytes, int at) {
    return (bytes[at] & 0xff) << 8 | (bytes[at + 1] & 0xff);
  }

  private static void updateChecksum(byte[] packet) {
    ByteBuffer.wrap(packet)
        .putShort(CHECKSUM_AT, (short) 0)
        .putShort(CHECKSUM_AT, InternetChecksum.of(packet, 0, headerBytes(packet)));
  }
}
