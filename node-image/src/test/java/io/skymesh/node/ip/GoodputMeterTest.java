package io.skymesh.node.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.Ipv4;
import io.skymesh.core.control.AppStats;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.time.Nanos;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GoodputMeterTest {
  private static final int FIN = 1;
  private static final int SYN = 2;
  private static final int ACK = 16;

  private final GoodputMeter meter = new GoodputMeter(0, Timeline.of(Nanos.MINUTE));

  private static byte[] segment(int from, int to, int sequence, int ack, int flags, int length) {
    byte[] packet = Ipv4.start(1, 2, Ipv4.TCP, 0, 20 + length);
    Ipv4.payload(packet)
        .putShort((short) from)
        .putShort((short) to)
        .putInt(sequence)
        .putInt(ack)
        .put((byte) 0x50)
        .put((byte) flags);
    return packet;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, Integer.MAX_VALUE - 1_500, -1_500})
  void aByteCountsOnceWhenAllBeforeItHaveCome(int first) {
    // This node is a client on port 1000 of a server on port 60000.
    meter.arrived(7, segment(60_000, 1_000, first, 0, SYN | ACK, 0), 0);
    meter.onSent(7, segment(1_000, 60_000, 0, first + 1_001, ACK, 0), 0);
    meter.arrived(7, segment(60_000, 1_000, first, 0, SYN | ACK, 0), 0);
    meter.arrived(7, segment(60_000, 1_000, first + 2_001, 0, FIN | ACK, 500), Nanos.SECOND);
    meter.onSent(7, segment(1_000, 60_000, 0, first + 1_001, ACK, 0), Nanos.SECOND);
    meter.onSent(7, segment(1_000, 60_000, 0, first + 2_502, ACK, 0), 2 * Nanos.SECOND);
    meter.onSent(7, segment(1_000, 60_000, 0, first + 2_502, FIN | ACK, 0), 3 * Nanos.SECOND);
    assertThat(meter.stats())
        .singleElement()
        .usingRecursiveComparison()
        .isEqualTo(new AppStats.Goodput(7, 0, "tcp", 60_000, new long[] {1_000, 0, 1_500}));
  }

  @Test
  void aDatagramCountsOnlyIfAllItsFragmentsCome() {
    for (int id = 0; id < 2; id++) {
      byte[] packet = Ipv4.start(1, 2, Ipv4.UDP, id, 8 + 4_000);
      Ipv4.payload(packet).putShort((short) 40_000).putShort((short) 53);
      Ipv4.fragments(packet, 1_500).reversed().stream()
          .skip(id)
          .forEach(piece -> meter.arrived(3, piece, 0));
    }
    assertThat(meter.stats())
        .singleElement()
        .usingRecursiveComparison()
        .isEqualTo(new AppStats.Goodput(3, 0, "udp", 53, new long[] {4_000}));
  }

  @Test
  void aPortScanMakesABoundedNumberOfSeries() {
    for (int port = 1; port <= 1_000; port++) {
      byte[] packet = Ipv4.start(1, 2, Ipv4.UDP, 0, 8 + 10);
      Ipv4.payload(packet).putShort((short) 40_000).putShort((short) port);
      meter.arrived(3, packet, 0);
    }
    assertThat(meter.stats()).hasSize(257);
    assertThat(meter.stats().stream().mapToLong(series -> series.bytes()[0]).sum())
        .isEqualTo(10_000);
  }

  @Test
  void aLostFragmentDoesNotSpoilTheNextDatagramWithItsId() {
    List<byte[]> pieces = Ipv4.fragments(Ipv4.start(1, 2, Ipv4.UDP, 5, 8 + 2_000), 1_500);
    meter.arrived(3, pieces.getFirst(), 0);
    pieces.forEach(piece -> meter.arrived(3, piece, 31 * Nanos.SECOND));
    assertThat(meter.stats().getFirst().bytes()).endsWith(2_000);
  }
}
