package io.skymesh.protocols.aodv;

import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.wire.ControlPacket;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/**
 * The messages of section 5. Sequence numbers wrap, so they are compared by their signed
 * difference.
 */
sealed interface Message {
  int PORT = 654;

  /** A route request (RREQ). */
  record Request(
      int flags,
      int hops,
      int id,
      int destination,
      int destinationSeq,
      int originator,
      int originatorSeq,
      byte[] extensions)
      implements Message {
    static final int GRATUITOUS = 0x20;
    static final int DESTINATION_ONLY = 0x10;
    static final int UNKNOWN_SEQ = 0x08;

    boolean has(int flag) {
      return (flags & flag) != 0;
    }
  }

  /** A route reply (RREP). A reply that is broadcast is a hello. */
  record Reply(
      int flags,
      int hops,
      int destination,
      int destinationSeq,
      int originator,
      long lifetimeNs,
      byte[] extensions)
      implements Message {
    static final int ACK_WANTED = 0x40;
  }

  /** A route error (RERR), with the sequence number of each unreachable destination. */
  record RouteError(SequencedMap<Integer, Integer> destinations) implements Message {
    static final int MAX_DESTINATIONS = 150;
  }

  /** A route reply acknowledgement (RREP-ACK). */
  record Ack() implements Message {}

  /** Decodes a message, or returns null if the bytes are not a valid one. */
  static @Nullable Message read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      int type = in.get();
      int flags = in.get() & 0xff;
      if (type == 4) {
        return new Ack();
      }
      int count = in.getShort() & 0xff;
      return switch (type) {
        case 1 ->
            new Request(
                flags,
                count,
                in.getInt(),
                ControlPacket.getNode(in),
                in.getInt(),
                ControlPacket.getNode(in),
                in.getInt(),
                rest(in));
        case 2 ->
            new Reply(
                flags,
                count,
                ControlPacket.getNode(in),
                in.getInt(),
                ControlPacket.getNode(in),
                Integer.toUnsignedLong(in.getInt()) * Nanos.MILLISECOND,
                rest(in));
        case 3 -> {
          SequencedMap<Integer, Integer> destinations = new LinkedHashMap<>();
          for (int i = 0; i < count; i++) {
            destinations.put(ControlPacket.getNode(in), in.getInt());
          }
          yield new RouteError(destinations);
        }
        default -> null;
      };
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      return null;
    }
  }

  default byte[] bytes() {
    return switch (this) {
      case Request m ->
          ByteBuffer.allocate(24 + m.extensions.length)
              .putInt(1 << 24 | m.flags << 16 | m.hops)
              .putInt(m.id)
              .putInt(MeshAddress.of(m.destination))
              .putInt(m.destinationSeq)
              .putInt(MeshAddress.of(m.originator))
              .putInt(m.originatorSeq)
              .put(m.extensions)
              .array();
      case Reply m ->
          ByteBuffer.allocate(20 + m.extensions.length)
              .putInt(2 << 24 | m.flags << 16 | m.hops)
              .putInt(MeshAddress.of(m.destination))
              .putInt(m.destinationSeq)
              .putInt(MeshAddress.of(m.originator))
              .putInt((int) (m.lifetimeNs / Nanos.MILLISECOND))
              .put(m.extensions)
              .array();
      case RouteError m -> {
        ByteBuffer out =
            ByteBuffer.allocate(4 + 8 * m.destinations.size())
                .putInt(3 << 24 | m.destinations.size());
        m.destinations.forEach(
            (destination, seq) -> out.putInt(MeshAddress.of(destination)).putInt(seq));
        yield out.array();
      }
      case Ack _ -> new byte[] {4, 0};
    };
  }

  private static byte[] rest(ByteBuffer in) {
    byte[] rest = new byte[in.remaining()];
    in.get(rest);
    return rest;
  }
}
