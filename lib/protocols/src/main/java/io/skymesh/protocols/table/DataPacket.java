package io.skymesh.protocols.table;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.RouterContext;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A data packet of a protocol that forwards by a routing table, such as AODV or OLSR. Its header is
 * big-endian:
 *
 * <pre>
 *  0 version (1)   1 hand-overs (1)   2 hops left (2)   4 source (2)   6 destination (2)
 * </pre>
 *
 * @param handOvers how often a node without a route has passed the packet to a neighbour
 */
public record DataPacket(int handOvers, int hopsLeft, int source, int destination, Packet payload) {
  private static final int BYTES = 8;
  private static final byte VERSION = 1;

  public static DataPacket originate(RouterContext node, int destination, Packet payload) {
    return new DataPacket(0, node.hopLimit(), node.address(), destination, payload);
  }

  /** Decodes a received frame. If the frame is malformed, this drops it and returns null. */
  public static @Nullable DataPacket decode(RouterContext node, Packet frame) {
    ByteBuffer in = ByteBuffer.wrap(frame.bytes());
    if (in.remaining() < BYTES || in.get() != VERSION) {
      node.drop(frame, DropReason.MALFORMED);
      return null;
    }
    return new DataPacket(
        in.get() & 0xff,
        in.getChar(),
        in.getChar(),
        in.getChar(),
        frame.withBytes(Arrays.copyOfRange(frame.bytes(), BYTES, frame.bytes().length)));
  }

  /**
   * Decodes a frame that the radio has returned unsent, and gives back the hop that it did not
   * make.
   */
  public static @Nullable DataPacket decodeReturned(RouterContext node, Packet frame) {
    DataPacket sent = decode(node, frame);
    return sent == null
        ? null
        : new DataPacket(
            sent.handOvers, sent.hopsLeft + 1, sent.source, sent.destination, sent.payload);
  }

  public DataPacket handedOver() {
    return new DataPacket(handOvers + 1, hopsLeft, source, destination, payload);
  }

  /** Sends the packet to the next hop, or drops the packet if it has no hops left. */
  public void send(RouterContext node, Radio radio, int nextHop) {
    if (hopsLeft == 0) {
      node.drop(payload, DropReason.HOP_LIMIT);
      return;
    }
    ByteBuffer out =
        ByteBuffer.allocate(BYTES + payload.bytes().length).put(VERSION).put((byte) handOvers);
    out.putShort((short) (hopsLeft - 1)).putShort((short) source).putShort((short) destination);
    radio.transmit(nextHop, payload.withBytes(out.put(payload.bytes()).array()));
  }
}
