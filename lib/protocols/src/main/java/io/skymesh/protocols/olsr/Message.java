package io.skymesh.protocols.olsr;

import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.wire.ControlPacket;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** A message in the format of section 3.3. This router sends one message in each packet. */
record Message(int type, long validNs, int originator, int ttl, int hops, int seq, byte[] body) {
  static final int PORT = 698;
  static final int HELLO = 1;
  static final int TC = 2;

  /** A message with this many addresses still fits in 1,500 bytes. */
  static final int MAX_ADDRESSES = 340;

  private static final int HEADER_BYTES = 12;

  /** A sixteenth of the RFC's constant C. */
  private static final long TIME_STEP_NS = Nanos.SECOND / 256;

  /** Decodes the messages of a packet. The list is empty if the packet is malformed. */
  static List<Message> read(byte[] packet) {
    List<Message> messages = new ArrayList<>();
    try {
      ByteBuffer in = ByteBuffer.wrap(packet);
      if (in.getInt() >>> 16 != packet.length) {
        return List.of();
      }
      while (in.hasRemaining()) {
        int type = in.get() & 0xff;
        long validNs = timeNs(in.get());
        byte[] body = new byte[in.getChar() - HEADER_BYTES];
        messages.add(
            new Message(
                type,
                validNs,
                ControlPacket.getNode(in),
                in.get() & 0xff,
                in.get() & 0xff,
                in.getChar(),
                body));
        in.get(body);
      }
      return messages;
    } catch (BufferUnderflowException | IllegalArgumentException | NegativeArraySizeException e) {
      return List.of();
    }
  }

  byte[] packet(int packetSeq) {
    ByteBuffer out = ByteBuffer.allocate(4 + HEADER_BYTES + body.length);
    out.putShort((short) out.capacity()).putShort((short) packetSeq);
    out.put((byte) type)
        .put(timeField(validNs))
        .putShort((short) (HEADER_BYTES + body.length))
        .putInt(MeshAddress.of(originator));
    return out.put((byte) ttl).put((byte) hops).putShort((short) seq).put(body).array();
  }

  Message forwarded() {
    return new Message(type, validNs, originator, ttl - 1, hops + 1, seq, body);
  }

  /**
   * Decodes a time field, whose high four bits are the mantissa and low four the exponent (section
   * 18.3).
   */
  static long timeNs(byte field) {
    return ((16 + ((field >> 4) & 0xf)) * TIME_STEP_NS) << (field & 0xf);
  }

  /** Encodes a time, rounded up to the next value that the field can hold. */
  static byte timeField(long timeNs) {
    for (int code = 0; code < 0xff; code++) {
      byte field = (byte) (code << 4 | code >> 4);
      if (timeNs(field) >= timeNs) {
        return field;
      }
    }
    return -1;
  }
}
