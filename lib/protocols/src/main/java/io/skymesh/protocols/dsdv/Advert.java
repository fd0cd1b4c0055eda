package io.skymesh.protocols.dsdv;

import io.skymesh.protocols.wire.Crc;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;

/**
 * One route in an update. An update is big-endian:
 *
 * <pre>
 * version (1) | count (1) | each: destination (2), sequence number (4), hops (2) | CRC-32 (4)
 * </pre>
 *
 * @param seq even if it is the destination's own, and odd for a broken route
 */
record Advert(int destination, int seq, int hops) {
  static final int BROKEN = 0xffff;
  static final int MAX_IN_FRAME = 180;

  private static final byte VERSION = 1;
  private static final int BYTES = 8;

  /** None unless the frame is a valid update. */
  static List<Advert> read(byte[] frame) {
    if (!Crc.isValid(frame, frame.length)
        || frame[0] != VERSION
        || frame.length != 2 + BYTES * (frame[1] & 0xff) + Crc.BYTES) {
      return List.of();
    }
    ByteBuffer in = ByteBuffer.wrap(frame).position(2);
    return Stream.generate(() -> new Advert(in.getChar(), in.getInt(), in.getChar()))
        .limit(frame[1] & 0xff)
        .toList();
  }

  static byte[] bytes(List<Advert> adverts) {
    ByteBuffer out =
        ByteBuffer.allocate(2 + BYTES * adverts.size() + Crc.BYTES)
            .put(VERSION)
            .put((byte) adverts.size());
    adverts.forEach(
        advert ->
            out.putShort((short) advert.destination)
                .putInt(advert.seq)
                .putShort((short) advert.hops));
    return Crc.append(out).array();
  }
}
