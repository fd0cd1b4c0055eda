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
record NpFrame(Envelope envelope, int nextHop, Presence sender, byte[] payload) {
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
   * Null unless the header is whole or can be repaired. Its length goes by the majority of three
   * bits, as any one may be flipped.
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
    long updateNs = Clock.get(in);
    int payloadCrc = in.getInt();
    Presence sender =
        new Presence(bytes[1] & CONGESTION, holdNs, updateNs, extended ? Motion.read(in) : null);
    boolean corrupted =
        (bytes[0] & CORRUPTED) != 0 || !Arrays.equals(bytes, 0, length, frame, 0, length);
    Envelope envelope =
        new Envelope(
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
        envelope, in.getChar(8), sender, Arrays.copyOfRange(bytes, length, bytes.length));
  }

  boolean isPayloadWhole() {
    return Crc.of(payload, payload.length) == envelope.payloadCrc();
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
                | (envelope.corrupted() ? CORRUPTED : 0)
                | envelope.priority()));
    out.put(
            (byte)
                ((envelope.relayed() ? RELAYED : 0)
                    | (extended ? EXTENDED_COPIES : 0)
                    | sender.congestion()))
        .put((byte) envelope.protocol())
        .put((byte) envelope.tos());
    IntStream.of(
            envelope.source(),
            envelope.destination(),
            nextHop,
            envelope.sourceDevice(),
            envelope.destinationDevice(),
            envelope.hopsLeft(),
            (int) Math.ceilDiv(sender.holdNs(), HOLD_STEP_NS))
        .forEach(field -> out.putShort((short) field));
    Clock.put(out, sender.updateNs());
    out.putInt(envelope.payloadCrc());
    if (extended) {
      Motion.put(out, sender.motion());
      Motion.put(out, envelope.target());
    }
    out.putShort((short) HeaderCheck.of(bytes, length - 2)).put(payload);
    return bytes;
  }
}
