package io.skymesh.protocols;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.Plugins;
import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.testkit.TestNetwork;
import io.skymesh.testkit.TestNode;
import io.skymesh.testkit.Transmission;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged frames must not make a router lose count of packets, or break its routes for good. */
class CorruptFramesTest {
  @ParameterizedTest
  @ValueSource(strings = {"aodv", "olsr", "dsdv", "kimononet", "gpsr", "mesh-in-the-sky", "aerorp"})
  void damagedFramesLoseNoCountAndLeaveTheRoutesWorking(String name) {
    TestNetwork network =
        TestNetwork.omni(Plugins.of(RoutingProtocol.class).get(name)).placeInRow(4);
    network.node(1).setBackboneRangeKm(100);
    network.node(2).setBackboneRangeKm(100);
    network.start().runUntil(40).stream(0, 3, 3);
    assertThat(network.deliveries()).hasSize(30);
    List<Transmission> samples = network.transmissions();
    Random random = new Random(6);
    int packets = 30;
    for (int i = 0; i < 4_000; i++) {
      Transmission sample = samples.get(random.nextInt(samples.size()));
      byte[] bytes = damage(sample.bytes(), random);
      TestNode receiver = network.node(sample.from() == 0 ? 1 : sample.from() - 1);
      if (sample.isData()) {
        packets++;
        receiver.receiveData(sample.from(), bytes);
      } else {
        receiver.receiveControl(sample.from(), bytes);
      }
    }
    network.runFor(40).assertPacketsAddUp();
    assertThat(network.deliveries().size() + network.drops().size() + network.buffered())
        .isEqualTo(packets);
    assertThat(network.drops())
        .contains(name.equals("aerorp") ? DropReason.BIT_ERROR : DropReason.MALFORMED);
    network.runFor(400).clearHistory();
    assertThat(network.stream(0, 3, 3).runFor(3).deliveries()).hasSize(30).containsOnly(3);
  }

  private static byte[] damage(byte[] whole, Random random) {
    if (random.nextBoolean()) {
      return Arrays.copyOf(whole, random.nextInt(whole.length));
    }
    byte[] bytes = whole.clone();
    bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
    return bytes;
  }
}
