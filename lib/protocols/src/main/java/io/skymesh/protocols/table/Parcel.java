package io.skymesh.protocols.table;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.RouterContext;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A data packet under a protocol that forwards by table. Its header is big-endian:
 *
 * <pre>
 *  0 version (1)   1 hand-overs (1)   2 hops left (2)   4 source (2)   6 destination (2)
 * </pre>
 *
 * @param handOvers how often it has been passed on without a route
 */
public record Parcel(int handOvers, int hopsLeft, int source, int destination, Packet payload) {
  private static final int BYTES = 8;
  private static final byte VERSION = 1;

  public static Parcel start(RouterContext node, int destination, Packet payload) {
    return new Parcel(0, node.hopLimit(), node.address(), destination, payload);
  }

  /** Null if the frame is malformed, and then it has been dropped. */
  public static @Nullable Parcel open(RouterContext node, Packet frame) {
    ByteBuffer in = ByteBuffer.wrap(frame.bytes());
    if (in.remaining() < BYTES || in.get() != VERSION) {
      node.drop(frame, DropReason.MALFORMED);
      return null;
    }
    return new Parcel(
        in.get() & 0xff,
        in.getChar(),
        in.getChar(),
        in.getChar(),
        frame.withBytes(Arrays.copyOfRange(frame.bytes(), BYTES, frame.bytes().length)));
  }

  /** The same, for a frame that has come back and so has not spent its last hop. */
  public static @Nullable Parcel reopen(RouterContext node, Packet frame) {
    Parcel sent = open(node, frame);
    return sent == null
        ? null
        : new Parcel(
            sent.handOvers, sent.hopsLeft + 1, sent.source, sent.destination, sent.payload);
  }

  public Parcel handedOver() {
    return new Parcel(handOvers + 1, hopsLeft, source, destination, payload);
  }

  /** Sends it one hop, or drops it if it has none left. */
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
