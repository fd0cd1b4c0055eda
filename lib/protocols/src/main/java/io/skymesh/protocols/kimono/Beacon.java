package io.skymesh.protocols.kimono;

import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.wire.Crc;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A beacon, which has the sender's position report and then the latest reports of its neighbours.
 * The format is big-endian:
 *
 * <pre>
 * magic "KN" (2) | version (1) | type (1): 0 | flags (1) | count (1) | position reports (47 each) | CRC-32 (4)
 * </pre>
 *
 * @param complete false if the sender has neighbours that are not listed
 */
record Beacon(boolean complete, List<PositionReport> reports) {
  private static final int PREFIX = 0x4b4e_0100;
  private static final int REPORTS_AT = 6;

  /** Decodes a beacon, or returns null if the frame is not a valid one. */
  static @Nullable Beacon read(byte[] frame) {
    if (frame.length <= REPORTS_AT
        || !Crc.isValid(frame, frame.length)
        || ByteBuffer.wrap(frame).getInt() != PREFIX
        || frame[5] == 0
        || frame.length != REPORTS_AT + (frame[5] & 0xff) * PositionReport.BYTES + Crc.BYTES) {
      return null;
    }
    List<PositionReport> reports = new ArrayList<>();
    for (int at = REPORTS_AT; at < frame.length - Crc.BYTES; at += PositionReport.BYTES) {
      PositionReport report =
          PositionReport.read(Arrays.copyOfRange(frame, at, at + PositionReport.BYTES));
      if (report == null) {
        return null;
      }
      reports.add(report);
    }
    return new Beacon((frame[4] & 1) != 0, reports);
  }

  byte[] bytes() {
    ByteBuffer out =
        ByteBuffer.allocate(REPORTS_AT + reports.size() * PositionReport.BYTES + Crc.BYTES);
    out.putInt(PREFIX).put((byte) (complete ? 1 : 0)).put((byte) reports.size());
    reports.forEach(report -> out.put(report.bytes()));
    return Crc.append(out).array();
  }
}
