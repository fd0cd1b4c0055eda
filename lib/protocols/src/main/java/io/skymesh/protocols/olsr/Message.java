package io.skymesh.protocols.olsr;

import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.wire.ControlPacket;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** A message of the RFC's section 3.3. Ours go one to a packet. */
record Message(int type, long validNs, int origin, int ttl, int hops, int seq, byte[] body) {
  static final int PORT = 698;
  static final int HELLO = 1;
  static final int TC = 2;

  /** So many addresses go in one message, which then fits 1,500 bytes. */
  static final int MAX_ADDRESSES = 340;

  private static final int HEADER_BYTES = 12;

  /** A sixteenth of the RFC's constant C. */
  private static final long TIME_STEP_NS = Nanos.SECOND / 256;

  /** The messages of a packet; none if it is malformed. */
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
        .putInt(MeshAddress.of(origin));
    return out.put((byte) ttl).put((byte) hops).putShort((short) seq).put(body).array();
  }

  Message forwarded() {
    return new Message(type, validNs, origin, ttl - 1, hops + 1, seq, body);
  }

  /** The mantissa is in the high four bits, and the exponent in the low (18.3). */
  static long timeNs(byte field) {
    return ((16 + ((field >> 4) & 0xf)) * TIME_STEP_NS) << (field & 0xf);
  }

  /** The least that is no shorter. */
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
