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
 * @param seq an even number from the destination itself, or an odd number for a broken route
 */
record RouteAdvertisement(int destination, int seq, int hops) {
  static final int INFINITE_METRIC = 0xffff;
  static final int MAX_IN_FRAME = 180;

  private static final byte VERSION = 1;
  private static final int BYTES = 8;

  /** Decodes the routes of an update. The list is empty if the frame is not a valid update. */
  static List<RouteAdvertisement> read(byte[] frame) {
    if (!Crc.isValid(frame, frame.length)
        || frame[0] != VERSION
        || frame.length != 2 + BYTES * (frame[1] & 0xff) + Crc.BYTES) {
      return List.of();
    }
    ByteBuffer in = ByteBuffer.wrap(frame).position(2);
    return Stream.generate(() -> new RouteAdvertisement(in.getChar(), in.getInt(), in.getChar()))
        .limit(frame[1] & 0xff)
        .toList();
  }

  static byte[] bytes(List<RouteAdvertisement> routes) {
    ByteBuffer out =
        ByteBuffer.allocate(2 + BYTES * routes.size() + Crc.BYTES)
            .put(VERSION)
            .put((byte) routes.size());
    routes.forEach(
        route ->
            out.putShort((short) route.destination).putInt(route.seq).putShort((short) route.hops));
    return Crc.append(out).array();
  }
}
