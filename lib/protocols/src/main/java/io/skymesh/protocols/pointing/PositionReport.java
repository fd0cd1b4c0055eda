package io.skymesh.protocols.pointing;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.wire.PointField;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What an aircraft broadcasts about itself, in the manner of ADS-B. Big-endian:
 *
 * <pre>
 *  0 version (1)    1 terminals (1)    2 address (2)    4 time, ns (8)    12 position (15)
 * 27 altitude, m (float32)            31 drift (3 x float32)             43 climb, m/s (float32)
 * </pre>
 *
 * @param up the position on the sphere
 * @param drift how much {@code up} changes in a second
 */
public record PositionReport(
    int address, int terminals, long timeNs, Vec3 up, float altM, Vec3 drift, float climbMps) {
  public static final int BYTES = 47;

  private static final byte VERSION = 1;

  /** Null unless the frame is a valid report. */
  public static @Nullable PositionReport read(byte[] frame) {
    if (frame.length != BYTES || frame[0] != VERSION) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(frame, 2, BYTES - 2);
    PositionReport report =
        new PositionReport(
            in.getChar(),
            Byte.toUnsignedInt(frame[1]),
            in.getLong(),
            PointField.get(in),
            in.getFloat(),
            new Vec3(in.getFloat(), in.getFloat(), in.getFloat()),
            in.getFloat());
    boolean finite = Double.isFinite(report.drift.length() + report.altM + report.climbMps);
    return finite && PointField.isValid(report.up) ? report : null;
  }

  public byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(BYTES);
    out.put(VERSION).put((byte) terminals).putShort((short) address).putLong(timeNs);
    PointField.put(out, up);
    out.putFloat(altM)
        .putFloat((float) drift.x())
        .putFloat((float) drift.y())
        .putFloat((float) drift.z());
    return out.putFloat(climbMps).array();
  }

  /** Where the node is at another time, if it flies straight on. A header can hold it exactly. */
  public Fix extrapolate(long toNs) {
    double seconds = Nanos.toSeconds(toNs - timeNs);
    return Fix.of(
        PointField.rounded(up.plus(drift.times(seconds)).unit()), altM + climbMps * seconds);
  }
}
