package io.skymesh.protocols.aero;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.wire.Crc;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An AeroNP packet on one hop. Big-endian:
 *
 * <pre>
 *  0 version (4 bits), extended, corrupted, priority (2 bits)
 *  1 relayed, extended twice more, congestion (5 bits)
 *  2 protocol (1)   3 DSCP and ECN (1)   4 source (2)   6 destination (2)   8 next hop (2)
 * 10 source device (2)   12 destination device (2)   14 hops left (2)   16 hold, 0.1 s (2)
 * 18 update's time, ms (4)   22 payload's CRC-32 (4)
 * 26 in an extended header, the {@link Motion} of the transmitter and of the destination (26 each)
 * then the header's CRC-16 (2), and the payload
 * </pre>
 */
record NpFrame(NpHeader header, int nextHop, SenderState sender, byte[] payload) {
  static final int BASIC_BYTES = 28;
  static final int EXTENDED_BYTES = BASIC_BYTES + 2 * Motion.BYTES;
  private static final int VERSION = 0x10;
  private static final int EXTENDED = 8;
  private static final int CORRUPTED = 4;
  private static final int RELAYED = 0x80;
  private static final int EXTENDED_COPIES = 0x60;
  private static final int CONGESTION = 7;
  private static final long HOLD_STEP_NS = 100 * Nanos.MILLISECOND;

  /**
   * Returns null unless the header is intact or can be repaired. A majority of three bits decides
   * the header's length, because any one of them may be flipped.
   */
  static @Nullable NpFrame read(byte[] frame) {
    boolean extended =
        frame.length > 1
            && Integer.bitCount((frame[0] & EXTENDED) | (frame[1] & EXTENDED_COPIES)) > 1;
    int length = extended ? EXTENDED_BYTES : BASIC_BYTES;
    byte[] bytes = HeaderCheck.repair(frame, length);
    if (bytes == null || (bytes[0] & 0xf8) != (extended ? VERSION | EXTENDED : VERSION)) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).position(16);
    long holdNs = in.getChar() * HOLD_STEP_NS;
    long updateNs = TimestampField.get(in);
    int payloadCrc = in.getInt();
    SenderState sender =
        new SenderState(bytes[1] & CONGESTION, holdNs, updateNs, extended ? Motion.read(in) : null);
    boolean corrupted =
        (bytes[0] & CORRUPTED) != 0 || !Arrays.equals(bytes, 0, length, frame, 0, length);
    NpHeader header =
        new NpHeader(
            bytes[0] & 3,
            bytes[2] & 0xff,
            bytes[3] & 0xff,
            in.getChar(4),
            in.getChar(6),
            in.getChar(10),
            in.getChar(12),
            in.getChar(14),
            payloadCrc,
            corrupted,
            (bytes[1] & RELAYED) != 0,
            extended ? Motion.read(in) : null);
    return new NpFrame(
        header, in.getChar(8), sender, Arrays.copyOfRange(bytes, length, bytes.length));
  }

  boolean isPayloadIntact() {
    return Crc.of(payload, payload.length) == header.payloadCrc();
  }

  byte[] bytes() {
    boolean extended = sender.motion() != null;
    int length = extended ? EXTENDED_BYTES : BASIC_BYTES;
    byte[] bytes = new byte[length + payload.length];
    ByteBuffer out = ByteBuffer.wrap(bytes);
    out.put(
        (byte)
            (VERSION
                | (extended ? EXTENDED : 0)
                | (header.corrupted() ? CORRUPTED : 0)
                | header.priority()));
    out.put(
            (byte)
                ((header.relayed() ? RELAYED : 0)
                    | (extended ? EXTENDED_COPIES : 0)
                    | sender.congestion()))
        .put((byte) header.protocol())
        .put((byte) header.tos());
    IntStream.of(
            header.source(),
            header.destination(),
            nextHop,
            header.sourceDevice(),
            header.destinationDevice(),
            header.hopsLeft(),
            (int) Math.ceilDiv(sender.holdNs(), HOLD_STEP_NS))
        .forEach(field -> out.putShort((short) field));
    TimestampField.put(out, sender.updateNs());
    out.putInt(header.payloadCrc());
    if (extended) {
      Motion.put(out, sender.motion());
      Motion.put(out, header.target());
    }
    out.putShort((short) HeaderCheck.of(bytes, length - 2)).put(payload);
    return bytes;
  }
}
