package io.skymesh.node.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DevicesTest {
  private static final NetworkSpec.Location ORACLE = NetworkSpec.Location.ORACLE;

  @Test
  void packetsWaitForTheOracleAndTheWaitIsTheHosts() {
    Bench bench = new Bench("direct", ORACLE, 0);
    bench.fromKernel(Bench.packet(0, 2, 1, 100), 1_000);
    bench.fromKernel(Bench.packet(0, 2, 2, 100), 2_000);
    assertThat(bench.asked).containsExactly(2);
    assertThat(bench.air).isEmpty();
    bench.node.onFollowed(new ControlMessage.Followed(2, Bench.positions(2)), 5_000);
    bench.fromKernel(Bench.packet(0, 2, 3, 100), 6_000);
    assertThat(bench.air)
        .extracting(frame -> frame.trace().sentNs())
        .containsExactly(1_000L, 2_000L, 6_000L);
    assertThat(bench.air)
        .extracting(frame -> frame.trace().slipNs())
        .containsExactly(4_000L, 3_000L, 0L);
    bench.until(Nanos.SECOND);
    assertThat(bench.announced).isEqualTo(3);
  }

  @Test
  void whatCannotWaitIsCountedAsTheHostsLoss() {
    Bench bench = new Bench("direct", ORACLE, 0);
    for (int i = 0; i < 5_000; i++) {
      bench.fromKernel(Bench.packet(0, 2, i, 100), i);
    }
    bench.node.onFollowed(new ControlMessage.Followed(2, Bench.positions(2)), 5_000);
    bench.until(Nanos.SECOND);
    assertThat(bench.air).hasSize(4_096);
    assertThat(bench.stats().detail().apps().unread()).isEqualTo(904);
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "external"})
  void nothingThatAKernelSendsBreaksANodeOrVanishes(String routing) {
    Bench bench = new Bench(routing, NetworkSpec.Location.LEARNED, 0);
    Random random = new Random(9);
    for (int i = 0; i < 5_000; i++) {
      byte[] packet =
          Ipv4.start(
              random.nextInt(),
              MeshAddress.of(random.nextInt(4)),
              new int[] {1, 6, 17}[i % 3],
              i,
              random.nextInt(50));
      for (int at = 20; at < packet.length; at++) {
        packet[at] = (byte) random.nextInt();
      }
      byte[] bytes =
          routing.equals("external") ? Ethernet.frame(0, random.nextInt(4), packet) : packet;
      bench.fromKernel(i % 5 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes, i);
      bench.fromAir(bytes, 0, i);
    }
    assertThat(bench.air.size() + bench.stats().detail().apps().stray()).isEqualTo(5_000);
    assertThat(bench.air).hasSizeGreaterThan(1_000);
  }

  @Test
  void aPacketThatTheKernelRelaysKeepsItsLabel() {
    Bench bench = new Bench("external", ORACLE, 0);
    byte[] packet = Bench.packet(1, 2, 1, 100);
    bench.fromAir(Ethernet.frame(0, 0, packet), 2, 1_000);
    assertThat(bench.kernel).hasSize(1);
    assertThat(bench.stats().buffered()).isOne();
    bench.fromKernel(Ethernet.frame(0, 2, packet), 2_000);
    assertThat(bench.air)
        .singleElement()
        .satisfies(
            frame -> {
              assertThat(frame.to()).isEqualTo(2);
              assertThat(frame.trace()).isEqualTo(new Trace(new AppFlow(1, 2).id(), 0, 0, 1, 0));
            });
    bench.until(10 * Nanos.SECOND);
    assertThat(bench.stats().sent() + bench.stats().buffered()).isZero();
    assertThat(bench.stats().dropped()).isEmpty();
  }

  @Test
  void oneThatItKeepsForFourSecondsHadNoRoute() {
    Bench bench = new Bench("external", ORACLE, 0);
    bench.fromAir(Ethernet.frame(0, 0, Bench.packet(1, 2, 1, 100)), 2, 0);
    bench.until(4 * Nanos.SECOND - 1);
    assertThat(bench.stats().buffered()).isOne();
    bench.until(4 * Nanos.SECOND);
    assertThat(bench.stats().buffered()).isZero();
    assertThat(bench.stats().dropped()).isEqualTo(Map.of(DropReason.NO_ROUTE, 1L));
  }
}
