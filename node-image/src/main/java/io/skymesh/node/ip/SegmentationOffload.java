package io.skymesh.node.ip;

import io.skymesh.core.air.InternetChecksum;
import io.skymesh.core.air.Ipv4;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * Does what a network card does for the kernel: it cuts a long TCP packet into segments, and fills
 * in checksums. The mesh therefore carries the same packets as it would without the offload.
 */
public final class SegmentationOffload {
  private static final int MAX_HEADERS_BYTES = 120;

  private SegmentationOffload() {}

  /**
   * Hands over the complete packets. One that does not fit its header is handed over as it is.
   *
   * @param packet from position 0 to the limit
   */
  public static void split(OffloadHeader header, ByteBuffer packet, Consumer<byte[]> receiver) {
    if (header.segmentBytes() > 0) {
      byte[] headers = bytesOf(packet, Math.min(packet.limit(), MAX_HEADERS_BYTES));
      int payloadAt = payloadAt(headers);
      if (payloadAt > 0 && payloadAt < packet.limit()) {
        for (int at = payloadAt; at < packet.limit(); at += header.segmentBytes()) {
          receiver.accept(segment(packet, payloadAt, at, header.segmentBytes()));
        }
        return;
      }
    }
    byte[] bytes = bytesOf(packet, packet.limit());
    int checksumAt = header.checksumFrom() + header.checksumOffset();
    if (header.needsChecksum() && checksumAt + Short.BYTES <= bytes.length) {
      short sum = InternetChecksum.of(bytes, header.checksumFrom(), bytes.length);
      // The two are the same number to a checksum, but to UDP a 0 means that there is none.
      ByteBuffer.wrap(bytes).putShort(checksumAt, sum == 0 ? -1 : sum);
    }
    receiver.accept(bytes);
  }

  /** Where the payload begins, or 0 unless these are the headers of TCP over IPv4. */
  private static int payloadAt(byte[] headers) {
    if (headers.length < Ipv4.HEADER_BYTES
        || headers[0] >> 4 != 4
        || Ipv4.protocol(headers) != Ipv4.TCP) {
      return 0;
    }
    int tcpAt = Ipv4.headerBytes(headers);
    if (tcpAt < Ipv4.HEADER_BYTES || tcpAt + Tcp.HEADER_BYTES > headers.length) {
      return 0;
    }
    int payloadAt = Tcp.payloadAt(headers, tcpAt);
    return payloadAt < tcpAt + Tcp.HEADER_BYTES ? 0 : payloadAt;
  }

  /** Only the first segment keeps CWR, and only the last keeps PSH and FIN. */
  private static byte[] segment(ByteBuffer packet, int payloadAt, int from, int segmentBytes) {
    int length = Math.min(segmentBytes, packet.limit() - from);
    byte[] segment = new byte[payloadAt + length];
    packet.get(0, segment, 0, payloadAt).get(from, segment, payloadAt, length);
    int offset = from - payloadAt;
    Ipv4.setLengthAndId(segment, segment.length, Ipv4.id(segment) + offset / segmentBytes);
    int tcpAt = Ipv4.headerBytes(segment);
    int cleared =
        (offset == 0 ? 0 : Tcp.CWR) | (from + length == packet.limit() ? 0 : Tcp.PSH | Tcp.FIN);
    segment[tcpAt + Tcp.FLAGS_AT] &= (byte) ~cleared;
    ByteBuffer fields = ByteBuffer.wrap(segment);
    fields.putInt(tcpAt + Tcp.SEQUENCE_AT, fields.getInt(tcpAt + Tcp.SEQUENCE_AT) + offset);
    fields.putShort(tcpAt + Tcp.CHECKSUM_AT, (short) 0);
    fields.putShort(tcpAt + Tcp.CHECKSUM_AT, Tcp.checksum(segment));
    return segment;
  }

  private static byte[] bytesOf(ByteBuffer packet, int length) {
    byte[] bytes = new byte[length];
    packet.get(0, bytes);
    return bytes;
  }
}
