package io.skymesh.protocols.mesh;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.wire.Crc;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A mesh point's cluster control message (CCM). On the backbone, the message also lists the
 * sender's routes to other mesh points. The format is big-endian:
 *
 * <pre>
 * type (1): 0x20 | sequence number (4) | lifetime, ms (4) | location extension (23)
 * associated clusters: count (1), each (2) | routes: count (1), each: cluster (2), sequence number (4), hops (1)
 * CRC-32 (4)
 * </pre>
 */
record Ccm(
    int seq,
    long lifeNs,
    LocationExtension location,
    List<Integer> associated,
    List<Route> routes) {
  static final int MAX_ASSOCIATED = 7;
  static final int MAX_ROUTES = 200;

  private static final byte TYPE = 0x20;

  /** A route to a mesh point. */
  record Route(int cluster, int seq, int hops) {}

  /** Decodes a CCM, or returns null if the frame is not a valid one. */
  static @Nullable Ccm read(byte[] frame) {
    if (!Crc.isValid(frame, frame.length) || frame[0] != TYPE) {
      return null;
    }
    try {
      ByteBuffer in = ByteBuffer.wrap(frame, 1, frame.length - 1);
      int seq = in.getInt();
      long lifeNs = Integer.toUnsignedLong(in.getInt()) * Nanos.MILLISECOND;
      LocationExtension location = LocationExtension.read(in);
      List<Integer> associated =
          Stream.generate(() -> (int) in.getChar()).limit(in.get() & 0xff).toList();
      List<Route> routes =
          Stream.generate(() -> new Route(in.getChar(), in.getInt(), in.get() & 0xff))
              .limit(in.get() & 0xff)
              .toList();
      return location == null ? null : new Ccm(seq, lifeNs, location, associated, routes);
    } catch (BufferUnderflowException e) {
      return null;
    }
  }

  byte[] bytes() {
    ByteBuffer out =
        ByteBuffer.allocate(
            11 + LocationExtension.BYTES + 2 * associated.size() + 7 * routes.size() + Crc.BYTES);
    out.put(TYPE)
        .putInt(seq)
        .putInt((int) (lifeNs / Nanos.MILLISECOND))
        .put(location.bytes())
        .put((byte) associated.size());
    associated.forEach(cluster -> out.putShort(cluster.shortValue()));
    out.put((byte) routes.size());
    routes.forEach(
        path -> out.putShort((short) path.cluster()).putInt(path.seq()).put((byte) path.hops()));
    return Crc.append(out).array();
  }
}
