package io.skymesh.core.capture;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.time.Nanos;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The pcap format with nanosecond timestamps, big-endian. */
public final class Pcap {
  public static final int FILE_HEADER_BYTES = 24;
  public static final int RECORD_HEADER_BYTES = 16;

  /** The longest packet that pcap readers accept. */
  public static final int SNAP_LENGTH = 262_144;

  /** The offset, in the air view's header, of the length of the IP packet that ends the record. */
  public static final int AIR_PACKET_LENGTH_AT = 3;

  private static final int NANOSECOND_MAGIC = 0xa1b23c4d;

  private Pcap() {}

  public static byte[] fileHeader(View view) {
    ByteBuffer out = ByteBuffer.allocate(FILE_HEADER_BYTES);
    return out.putInt(NANOSECOND_MAGIC)
        .putShort((short) 2)
        .putShort((short) 4)
        .putLong(0)
        .putInt(SNAP_LENGTH)
        .putInt(view.linkType())
        .array();
  }

  /** Makes a record, with its header, of {@code length} bytes from an offset. */
  public static byte[] record(long timeNs, byte[] bytes, int offset, int length) {
    ByteBuffer out = ByteBuffer.allocate(RECORD_HEADER_BYTES + length);
    out.putInt((int) (timeNs / Nanos.SECOND))
        .putInt((int) (timeNs % Nanos.SECOND))
        .putInt(length)
        .putInt(length);
    return out.put(bytes, offset, length).array();
  }

  /** Splits consecutive records into one array each. */
  public static List<byte[]> split(byte[] records) {
    List<byte[]> parts = new ArrayList<>();
    ByteBuffer in = ByteBuffer.wrap(records);
    for (int at = 0; at < records.length; at += parts.getLast().length) {
      int room = records.length - at - RECORD_HEADER_BYTES;
      int length = room < 0 ? -1 : in.getInt(at + 8);
      if (length < 0 || length > room) {
        throw new RunFailedException("the capture is damaged");
      }
      parts.add(Arrays.copyOfRange(records, at, at + RECORD_HEADER_BYTES + length));
    }
    return parts;
  }

  /** The IP packet in a record; empty if it holds none. */
  public static byte[] ipPacket(View view, byte[] record) {
    int from =
        view == View.IP
            ? RECORD_HEADER_BYTES
            : record.length
                - ByteBuffer.wrap(record).getChar(RECORD_HEADER_BYTES + AIR_PACKET_LENGTH_AT);
    return Arrays.copyOfRange(record, from, record.length);
  }
}
