package io.skymesh.protocols.mesh;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.wire.PointField;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Where a node is, and in which cluster. It is an AODV extension, big-endian:
 *
 * <pre>
 *  0 type (1): 200   1 length (1): 21   2 cluster (2)   4 point (15)   19 altitude, m (float32)
 * </pre>
 *
 * @param cluster the address of its mesh point, or {@link #NO_CLUSTER}
 */
record Whereabouts(int cluster, Fix position) {
  static final int NO_CLUSTER = 0xffff;
  static final int BYTES = 23;

  private static final short HEAD = (short) (200 << 8 | BYTES - 2);

  /** Null unless there is a valid one at the buffer's position. */
  static @Nullable Whereabouts read(ByteBuffer in) {
    if (in.remaining() < BYTES || in.getShort() != HEAD) {
      return null;
    }
    int cluster = in.getChar();
    Vec3 up = PointField.get(in);
    float altM = in.getFloat();
    return PointField.isValid(up) && Float.isFinite(altM)
        ? new Whereabouts(cluster, Fix.of(up, altM))
        : null;
  }

  byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(BYTES).putShort(HEAD).putShort((short) cluster);
    PointField.put(out, position.up());
    return out.putFloat((float) position.altM()).array();
  }
}
