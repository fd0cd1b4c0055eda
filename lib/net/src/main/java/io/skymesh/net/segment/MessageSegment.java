package io.skymesh.net.segment;

import io.skymesh.core.air.AirCodec;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One part of a long message. It has a datagram to itself, and is laid out big-endian:
 *
 * <pre>
 * magic "SG" (2) | version (1) | run id (8) | message id (8) | message length (2) | index (1)
 * | payload
 * </pre>
 *
 * <p>The payload starts at byte {@code index * MAX_PAYLOAD_BYTES} of the message. It has {@link
 * #MAX_PAYLOAD_BYTES}, or in the last segment the rest of the message, so segments cannot overlap.
 */
public record MessageSegment(
    long runId, long messageId, int messageBytes, int index, ByteBuffer payload) {
  /** What is left of IPv6's minimum MTU after the IPv6 and UDP headers. */
  public static final int MAX_DATAGRAM_BYTES = 1_280 - 40 - 8;

  private static final int HEADER_BYTES = 22;
  static final int MAX_PAYLOAD_BYTES = MAX_DATAGRAM_BYTES - HEADER_BYTES;

  private static final short MAGIC = 0x5347;
  private static final byte VERSION = 1;

  /** Returns whether a datagram starts like a segment, in which case it holds no whole messages. */
  public static boolean isSegment(ByteBuffer datagram) {
    return datagram.remaining() > HEADER_BYTES && datagram.getShort(datagram.position()) == MAGIC;
  }

  /** How many segments a message of this length has. */
  static int count(int messageBytes) {
    return Math.ceilDiv(messageBytes, MAX_PAYLOAD_BYTES);
  }

  static int payloadBytes(int messageBytes, int index) {
    return Math.min(MAX_PAYLOAD_BYTES, messageBytes - index * MAX_PAYLOAD_BYTES);
  }

  /**
   * Decodes a datagram, or returns null if it is not a valid segment. The payload is a view of the
   * datagram.
   */
  static @Nullable MessageSegment decode(ByteBuffer in) {
    if (in.remaining() <= HEADER_BYTES || in.getShort() != MAGIC || in.get() != VERSION) {
      return null;
    }
    long runId = in.getLong();
    long messageId = in.getLong();
    int messageBytes = in.getChar();
    int index = Byte.toUnsignedInt(in.get());
    return messageBytes <= AirCodec.MAX_BYTES && in.remaining() == payloadBytes(messageBytes, index)
        ? new MessageSegment(runId, messageId, messageBytes, index, in.slice())
        : null;
  }

  void encode(ByteBuffer out) {
    out.putShort(MAGIC).put(VERSION).putLong(runId).putLong(messageId);
    out.putShort((short) messageBytes).put((byte) index).put(payload.duplicate());
  }
}
