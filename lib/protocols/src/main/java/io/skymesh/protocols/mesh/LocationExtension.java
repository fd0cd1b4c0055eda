package io.skymesh.protocols.mesh;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.wire.PointField;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An AODV extension that gives a node's position and cluster. The format is big-endian:
 *
 * <pre>
 *  0 type (1): 200   1 length (1): 21   2 cluster (2)   4 point (15)   19 altitude, m (float32)
 * </pre>
 *
 * @param cluster the address of the cluster's mesh point, or {@link #NO_CLUSTER}
 */
record LocationExtension(int cluster, Fix position) {
  static final int NO_CLUSTER = 0xffff;
  static final int BYTES = 23;

  private static final short TYPE_AND_LENGTH = (short) (200 << 8 | BYTES - 2);

  /** Decodes the extension at the buffer's position, or returns null if there is no valid one. */
  static @Nullable LocationExtension read(ByteBuffer in) {
    if (in.remaining() < BYTES || in.getShort() != TYPE_AND_LENGTH) {
      return null;
    }
    int cluster = in.getChar();
    Vec3 up = PointField.get(in);
    float altM = in.getFloat();
    return PointField.isValid(up) && Float.isFinite(altM)
        ? new LocationExtension(cluster, Fix.of(up, altM))
        : null;
  }

  byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(BYTES).putShort(TYPE_AND_LENGTH).putShort((short) cluster);
    PointField.put(out, position.up());
    return out.putFloat((float) position.altM()).array();
  }
}
