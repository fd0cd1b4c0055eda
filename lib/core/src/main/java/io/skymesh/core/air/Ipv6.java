package io.skymesh.core.air;

import io.skymesh.core.Seeds;
import java.nio.ByteBuffer;
import java.util.List;

/** The fields of an IPv6 packet that fills an array (RFC 8200). */
public final class Ipv6 {
  public static final int HEADER_BYTES = 40;
  public static final int ICMP = 58;

  /** No link with a smaller MTU carries IPv6. */
  public static final int MIN_MTU = 1_280;

  private static final int SOURCE_AT = 8;
  private static final int DESTINATION_AT = 24;

  /** An address, as its two halves. */
  public record Address(long high, long low) {
    public static Address read(byte[] bytes, int at) {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      return new Address(in.getLong(at), in.getLong(at + Long.BYTES));
    }

    public byte[] bytes() {
      return ByteBuffer.allocate(2 * Long.BYTES).putLong(high).putLong(low).array();
    }

    /** The address that stands for an IPv4 address, in ::ffff:0:0/96. */
    public static Address ofIpv4(int ip) {
      return new Address(0, 0xffffL << Integer.SIZE | Integer.toUnsignedLong(ip));
    }

    public boolean isIpv4() {
      return high == 0 && low >>> Integer.SIZE == 0xffff;
    }

    /** The text of RFC 5952, or dotted notation if the address stands for one of IPv4. */
    public String text() {
      if (isIpv4()) {
        return (low >> 24 & 0xff)
            + "."
            + (low >> 16 & 0xff)
            + "."
            + (low >> 8 & 0xff)
            + "."
            + (low & 0xff);
      }
      String[] words = new String[8];
      int longestAt = 0;
      int longest = 0;
      for (int i = 0, zeros = 0; i < words.length; i++) {
        long word = ((i < 4 ? high : low) >> (16 * (3 - i % 4))) & 0xffff;
        words[i] = Long.toHexString(word);
        zeros = word == 0 ? zeros + 1 : 0;
        longestAt = zeros > longest ? i + 1 - zeros : longestAt;
        longest = Math.max(longest, zeros);
      }
      List<String> all = List.of(words);
      return longest < 2
          ? String.join(":", all)
          : String.join(":", all.subList(0, longestAt))
              + "::"
              + String.join(":", all.subList(longestAt + longest, words.length));
    }

    /** Whether the address is in fe80::/10. */
    public boolean isLinkLocal() {
      return high >>> 54 == 0xfe80 >> 6;
    }
  }

  private Ipv6() {}

  /** Makes a packet with a payload of zeros. */
  public static byte[] start(Address source, Address destination, int protocol, int payload) {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + payload);
    out.putInt(6 << 28).putShort((short) payload).put((byte) protocol).put((byte) 64);
    return out.put(source.bytes()).put(destination.bytes()).array();
  }

  /**
   * Whether the bytes from an offset to their end are one IPv6 packet, by version and length. The
   * other methods assume that they are.
   */
  public static boolean isPacket(byte[] bytes, int offset) {
    int length = bytes.length - offset;
    return offset >= 0
        && length >= HEADER_BYTES
        && bytes[offset] >> 4 == 6
        && Ipv4.word(bytes, offset + 4) == length - HEADER_BYTES;
  }

  public static int hopLimit(byte[] packet) {
    return packet[7] & 0xff;
  }

  public static Address source(byte[] packet) {
    return Address.read(packet, SOURCE_AT);
  }

  public static Address destination(byte[] packet) {
    return Address.read(packet, DESTINATION_AT);
  }

  /**
   * A hash that stays the same for one packet on every hop. IPv6 has no packet id, so equal
   * datagrams of one socket have equal hashes.
   */
  public static long fingerprint(byte[] packet) {
    ByteBuffer bytes = ByteBuffer.wrap(packet);
    long hash = Integer.toUnsignedLong(bytes.getInt(4)) >>> 8;
    // The addresses, and enough of the payload for a fragment header and a TCP header.
    int end = Math.min(packet.length, HEADER_BYTES + 40);
    for (int at = SOURCE_AT; at + Integer.BYTES <= end; at += Integer.BYTES) {
      hash = Seeds.mix(hash, bytes.getInt(at));
    }
    return hash;
  }
}
