package io.skymesh.node.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.Ipv4;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Both offloads, and their fuzz target, which {@code bench/fuzz} runs under Jazzer. */
public class OffloadFuzzTest {
  private static final int HEADERS = 52;
  private static final int FLAGS = 33;

  private final Random random = new Random(21);

  /** What a device was given, as the kernel would cut it again. */
  private record Written(int segments, List<byte[]> packets) {}

  /** The input is read as a packet from the kernel, and as bits to flip in packets for it. */
  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length > OffloadHeader.BYTES) {
      ByteBuffer in = ByteBuffer.wrap(input);
      SegmentationOffload.split(
          OffloadHeader.read(in),
          in.slice(OffloadHeader.BYTES, input.length - OffloadHeader.BYTES),
          packet -> assertThat(packet.length).isLessThan(input.length));
    }
    List<byte[]> segments = split(longPacket(new byte[100], 0, Tcp.ACK), 20);
    for (int i = 0; i < input.length && i < 5 * (HEADERS + 20); i++) {
      segments.get(i % 5)[i / 5] ^= input[i];
    }
    assertThat(join(segments).stream().mapToInt(Written::segments).sum()).isEqualTo(5);
  }

  /** A TCP packet with 12 bytes of options, as the kernel leaves it to a network card. */
  private static byte[] longPacket(byte[] payload, int sequence, int flags) {
    byte[] packet =
        Ipv4.start(0xc6120001, 0xc6120002, Ipv4.TCP, 0xfffe, HEADERS - 20 + payload.length);
    Ipv4.payload(packet)
        .putInt(0x13891389)
        .putInt(sequence)
        .putInt(77)
        .put((byte) 0x80)
        .put((byte) flags)
        .putShort((short) 500)
        .putInt(0)
        .putInt(0x0101080a)
        .putLong(123)
        .put(payload);
    return packet;
  }

  private static List<byte[]> split(byte[] packet, int segmentBytes) {
    List<byte[]> segments = new ArrayList<>();
    SegmentationOffload.split(
        new OffloadHeader(true, HEADERS, segmentBytes, 20, 16),
        ByteBuffer.wrap(packet),
        segments::add);
    return segments;
  }

  private static List<Written> join(List<byte[]> segments) {
    List<Written> written = new ArrayList<>();
    ByteBuffer buffer = ByteBuffer.allocate(OffloadHeader.BYTES + 0xffff);
    ReceiveOffload offload =
        new ReceiveOffload(
            buffer,
            (length, count) -> {
              written.add(new Written(count, new ArrayList<>()));
              SegmentationOffload.split(
                  OffloadHeader.read(buffer),
                  buffer.slice(OffloadHeader.BYTES, length - OffloadHeader.BYTES),
                  written.getLast().packets()::add);
            });
    segments.forEach(offload::add);
    offload.flush();
    return written;
  }

  /** By RFC 1071, the words of a range with a right checksum sum to all ones. */
  private static int sum(byte[] bytes, int from, int to, int start) {
    byte[] padded = Arrays.copyOf(Arrays.copyOf(bytes, to), to + 1);
    return (int)
        IntStream.range(from / 2, (to + 1) / 2)
            .mapToLong(word -> ByteBuffer.wrap(padded).getChar(2 * word))
            .reduce(start, (a, b) -> (a + b) % 0xffff);
  }

  private byte[] payload(int length) {
    byte[] payload = new byte[length];
    random.nextBytes(payload);
    return payload;
  }

  @Test
  void segmentsCarryThePayloadInOrderWithRightChecksumsAndFlags() {
    for (int round = 0; round < 60; round++) {
      byte[] payload = payload(random.nextInt(1, 20_000));
      int size = random.nextInt(500, 1_500);
      int sequence = -random.nextInt(30_000);
      List<byte[]> segments =
          split(longPacket(payload, sequence, Tcp.CWR | Tcp.ACK | Tcp.PSH | Tcp.FIN), size);
      assertThat(segments).hasSize(Math.ceilDiv(payload.length, size));
      for (int i = 0; i < segments.size(); i++) {
        byte[] segment = segments.get(i);
        ByteBuffer in = ByteBuffer.wrap(segment);
        assertThat(Arrays.copyOfRange(segment, HEADERS, segment.length))
            .isEqualTo(
                Arrays.copyOfRange(payload, i * size, Math.min((i + 1) * size, payload.length)));
        assertThat(
                List.of(
                    (int) in.getChar(2), (int) in.getChar(4), in.getInt(24), segment[FLAGS] & 0xff))
            .containsExactly(
                segment.length,
                (0xfffe + i) & 0xffff,
                sequence + i * size,
                0x10 | (i == 0 ? 0x80 : 0) | (i == segments.size() - 1 ? 0x09 : 0));
        assertThat(sum(segment, 0, 20, 0)).isZero();
        assertThat(sum(segment, 12, segment.length, Ipv4.TCP + segment.length - 20)).isZero();
      }
    }
  }

  @Test
  void aChecksumThatTheKernelHasLeftIsFilledIn() {
    byte[] packet = Ipv4.start(1, 2, Ipv4.UDP, 0, 8 + 5);
    // The field starts as the sum of the pseudo-header.
    Ipv4.payload(packet)
        .putInt(0x00070009)
        .putShort((short) 13)
        .putShort((short) (1 + 2 + 17 + 13))
        .put(payload(5));
    List<byte[]> out = new ArrayList<>();
    SegmentationOffload.split(
        new OffloadHeader(true, 0, 0, 20, 6), ByteBuffer.wrap(packet), out::add);
    assertThat(out)
        .singleElement()
        .satisfies(whole -> assertThat(sum(whole, 12, 33, 17 + 13)).isZero());
  }

  @Test
  void joinedSegmentsAreThoseThatCameUpToTheLongestPacket() {
    List<byte[]> segments = new ArrayList<>(split(longPacket(payload(60_000), 0, Tcp.ACK), 1_000));
    segments.addAll(split(longPacket(payload(10_500), 60_000, Tcp.ACK | Tcp.PSH), 1_000));
    List<Written> written = join(segments);
    assertThat(written).extracting(Written::segments).containsExactly(65, 6);
    // Only the IP ids are numbered anew.
    assertThat(
            written.stream().flatMap(each -> each.packets().stream()).map(OffloadFuzzTest::tcpPart))
        .containsExactlyElementsOf(segments.stream().map(OffloadFuzzTest::tcpPart).toList());
  }

  private static ByteBuffer tcpPart(byte[] packet) {
    return ByteBuffer.wrap(packet, 12, packet.length - 12);
  }

  @Test
  void aDamagedSegmentReachesTheKernelAloneAndUnchanged() {
    for (int at = 0; at < HEADERS + 100; at++) {
      List<byte[]> segments = split(longPacket(payload(500), 0, Tcp.ACK), 100);
      segments.get(2)[at] ^= 4;
      List<Written> written = join(segments);
      assertThat(written).extracting(Written::segments).containsExactly(2, 1, 2);
      assertThat(written.get(1).packets()).containsExactly(segments.get(2));
    }
  }

  @Test
  void aGapACongestionMarkOrAnotherTimestampEndsAJoinedPacket() {
    List<byte[]> gap = split(longPacket(payload(500), 0, Tcp.ACK), 100);
    gap.remove(2);
    assertThat(join(gap)).extracting(Written::segments).containsExactly(2, 2);
    List<byte[]> marked = split(longPacket(payload(500), 0, Tcp.ACK), 100);
    Ipv4.setTos(marked.get(1), 3);
    assertThat(join(marked)).extracting(Written::segments).containsExactly(1, 1, 3);
    byte[] later = longPacket(payload(200), 200, Tcp.ACK);
    later[HEADERS - 5]++;
    List<byte[]> stamped = split(longPacket(payload(200), 0, Tcp.ACK), 100);
    stamped.addAll(split(later, 100));
    assertThat(join(stamped)).extracting(Written::segments).containsExactly(2, 2);
  }

  @Test
  void garbageStopsNeitherOffload() {
    for (int round = 0; round < 2_000; round++) {
      byte[] input = new byte[random.nextInt(200)];
      byte[] valid = longPacket(new byte[140], 0, Tcp.ACK);
      if (input.length > OffloadHeader.BYTES) {
        new OffloadHeader(true, HEADERS, 30, 20, 16).write(ByteBuffer.wrap(input));
        System.arraycopy(valid, 0, input, OffloadHeader.BYTES, input.length - OffloadHeader.BYTES);
        random.ints(3, 0, input.length).forEach(at -> input[at] = (byte) random.nextInt());
      }
      fuzzerTestOneInput(input);
    }
  }
}
