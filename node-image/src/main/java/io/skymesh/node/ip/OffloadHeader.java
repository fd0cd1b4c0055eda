package io.skymesh.node.ip;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Linux's {@code virtio_net_hdr}, which comes before each packet on a TUN that has offloads. It is
 * in the host's byte order:
 *
 * <pre>
 *  0 flags (1)   1 kind of segmentation (1)   2 length of the headers (2)   4 segment size (2)
 *  6 start of the checksummed bytes (2)       8 the checksum's offset from there (2)
 * </pre>
 *
 * @param needsChecksum whether the checksum field holds only the sum of the pseudo-header
 * @param segmentBytes the payload of each TCP segment that the packet stands for, or 0 if the
 *     packet is a single one
 */
public record OffloadHeader(
    boolean needsChecksum,
    int headerBytes,
    int segmentBytes,
    int checksumFrom,
    int checksumOffset) {
  public static final int BYTES = 10;

  /** The header of a packet that is complete. */
  public static final OffloadHeader NONE = new OffloadHeader(false, 0, 0, 0, 0);

  private static final int NEEDS_CHECKSUM = 1;
  private static final int TCP_V4 = 1;

  /** Reads the header at the start of a buffer. */
  public static OffloadHeader read(ByteBuffer buffer) {
    ByteBuffer in = buffer.duplicate().order(ByteOrder.nativeOrder());
    return new OffloadHeader(
        (in.get(0) & NEEDS_CHECKSUM) != 0,
        in.getChar(2),
        in.get(1) == TCP_V4 ? in.getChar(4) : 0,
        in.getChar(6),
        in.getChar(8));
  }

  /** Writes the header at the start of a buffer. */
  public void write(ByteBuffer buffer) {
    buffer
        .duplicate()
        .order(ByteOrder.nativeOrder())
        .put(0, (byte) (needsChecksum ? NEEDS_CHECKSUM : 0))
        .put(1, (byte) (segmentBytes > 0 ? TCP_V4 : 0))
        .putChar(2, (char) headerBytes)
        .putChar(4, (char) segmentBytes)
        .putChar(6, (char) checksumFrom)
        .putChar(8, (char) checksumOffset);
  }
}
