package io.skymesh.protocols.aerotp;

import java.nio.ByteBuffer;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The payload of a status segment, whose sequence number is the first that has not arrived.
 *
 * <pre>
 *  0 unwritten (2)   2 room (2)   4 echo, us (4)   8 delay, us (4)   12 loss (2)   14 damaged (2)
 * 16 span (2)   18 a bit for each of the span that is missing, the least significant first
 * </pre>
 *
 * @param unwritten how many segments have arrived that the application has not yet written
 * @param room how many segments may be sent beyond those that the application has written
 * @param echoUs the latest time in any segment, which came {@code delayUs} ago
 * @param loss the share of data that is lost, in 65,535ths
 * @param damaged the position, from 1, of a segment that came with a damaged payload; 0 for none
 * @param span how many sequence numbers there are up to the highest that has arrived
 */
record StatusReport(
    int unwritten,
    int room,
    int echoUs,
    int delayUs,
    int loss,
    int damaged,
    int span,
    BitSet missing) {
  static final int ALL_LOST = 0xffff;
  private static final int BYTES = 18;

  static @Nullable StatusReport read(byte[] payload) {
    ByteBuffer in = ByteBuffer.wrap(payload);
    return payload.length < BYTES
        ? null
        : new StatusReport(
            in.getChar(),
            in.getChar(),
            in.getInt(),
            in.getInt(),
            in.getChar(),
            in.getChar(),
            in.getChar(),
            BitSet.valueOf(in));
  }

  byte[] bytes() {
    byte[] holes = missing.toByteArray();
    ByteBuffer out = ByteBuffer.allocate(BYTES + holes.length);
    out.putShort((short) unwritten).putShort((short) room).putInt(echoUs).putInt(delayUs);
    return out.putShort((short) loss)
        .putShort((short) damaged)
        .putShort((short) span)
        .put(holes)
        .array();
  }
}
