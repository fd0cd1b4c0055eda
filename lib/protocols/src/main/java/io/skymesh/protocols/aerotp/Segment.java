package io.skymesh.protocols.aerotp;

import io.skymesh.core.air.Ipv4;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.wire.Crc;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An AeroTP data unit. Big-endian:
 *
 * <pre>
 *  0 version and kind (1)   1 mode (1)   2 flags (1)   3 index (1)   4 block (1)   5 gateway (2)
 *  7 connection (4)   11 incarnation (4)   15 sequence number (6)   21 time, us (4)
 * 25 payload's CRC-32 (4)   29 header's CRC-32 (4)   33 payload
 * </pre>
 *
 * @param index the place of data in its block of the erasure code, or the row of a parity segment
 * @param block for parity, how many data segments it covers, from {@code seq} on
 * @param incarnation drawn by the end that accepts; 0 until the opener has heard from it
 * @param whole false if the payload was damaged on the way
 */
public record Segment(
    Kind kind,
    int mode,
    int flags,
    int index,
    int block,
    int gateway,
    int connection,
    int incarnation,
    long seq,
    int timeUs,
    byte[] payload,
    boolean whole) {
  /** AeroTP's number in an IP or AeroNP header; RFC 3692 sets it aside for experiments. */
  public static final int PROTOCOL = 253;

  static final int HEADER_BYTES = 33;
  static final int FROM_OPENER = 1;
  static final int SYN = 2;
  static final int FIN = 4;
  static final int EMPTY = 8;
  private static final int VERSION = 0x10;

  /** A probe asks for a status. A reset's payload is its cause. */
  public enum Kind {
    DATA,
    PARITY,
    STATUS,
    PROBE,
    RESET
  }

  /**
   * Whether a valid IPv4 packet holds a segment. Applications may use the same protocol number for
   * experiments of their own, so the packet must also start with a whole AeroTP header.
   */
  public static boolean isIn(byte[] packet) {
    int at = Ipv4.headerBytes(packet);
    return packet[0] >> 4 == 4
        && Ipv4.protocol(packet) == PROTOCOL
        && packet.length >= at + HEADER_BYTES
        && hasHeader(Arrays.copyOfRange(packet, at, at + HEADER_BYTES));
  }

  /** Whether some bytes start with a whole header. */
  public static boolean hasHeader(byte[] bytes) {
    return Crc.isValid(bytes, HEADER_BYTES)
        && Integer.compareUnsigned(bytes[0] - VERSION, Kind.values().length) < 0;
  }

  /** Null unless the header is whole. */
  public static @Nullable Segment read(byte[] bytes) {
    if (!hasHeader(bytes)) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    byte[] payload = Arrays.copyOfRange(bytes, HEADER_BYTES, bytes.length);
    return new Segment(
        Kind.values()[in.get() - VERSION],
        in.get() & 0xff,
        in.get() & 0xff,
        in.get() & 0xff,
        in.get() & 0xff,
        in.getChar(),
        in.getInt(),
        in.getInt(),
        (long) in.getChar() << Integer.SIZE | Integer.toUnsignedLong(in.getInt()),
        in.getInt(),
        payload,
        in.getInt() == Crc.of(payload, payload.length));
  }

  static int clockUs(long timeNs) {
    return (int) (timeNs / Nanos.MICROSECOND);
  }

  /** The time nearest to the present at which the wrapping clock had a value. */
  static long timeNs(int clockUs, long nowNs) {
    return nowNs - (long) (clockUs(nowNs) - clockUs) * Nanos.MICROSECOND;
  }

  boolean has(int flag) {
    return (flags & flag) != 0;
  }

  /** The reset with which a node answers this segment when it has no connection for it. */
  Segment refusal(String cause, long nowNs) {
    return new Segment(
        Kind.RESET,
        mode,
        ~flags & FROM_OPENER,
        0,
        0,
        gateway,
        connection,
        incarnation,
        0,
        clockUs(nowNs),
        cause.getBytes(StandardCharsets.UTF_8),
        true);
  }

  byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + payload.length);
    out.put((byte) (VERSION + kind.ordinal()))
        .put((byte) mode)
        .put((byte) flags)
        .put((byte) index)
        .put((byte) block);
    out.putShort((short) gateway)
        .putInt(connection)
        .putInt(incarnation)
        .putShort((short) (seq >> Integer.SIZE))
        .putInt((int) seq)
        .putInt(timeUs);
    Crc.append(out.putInt(Crc.of(payload, payload.length)));
    return out.put(payload).array();
  }
}
