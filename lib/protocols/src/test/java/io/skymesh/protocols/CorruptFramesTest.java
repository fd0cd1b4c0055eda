package io.skymesh.protocols;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.Plugins;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The part of the conformance suite that needs damaged frames. */
class CorruptFramesTest {
  @ParameterizedTest
  @ValueSource(strings = {"aodv", "olsr", "dsdv", "kimononet", "gpsr", "mesh-in-the-sky", "aerorp"})
  void damagedFramesLoseNoCountAndLeaveTheRoutesWorking(String name) {
    Stage stage = new Stage(Plugins.of(RoutingProtocol.class).get(name)).row(4);
    stage.node(1).backboneKm = 100;
    stage.node(2).backboneKm = 100;
    stage.start().runTo(40).stream(0, 3, 3);
    assertThat(stage.delivered).hasSize(30);
    List<Stage.Sent> samples = List.copyOf(stage.sent);
    Random random = new Random(6);
    int packets = 30;
    for (int i = 0; i < 4_000; i++) {
      Stage.Sent sample = samples.get(random.nextInt(samples.size()));
      byte[] bytes = damage(sample.bytes(), random);
      Router receiver = stage.node(sample.from() == 0 ? 1 : sample.from() - 1).router;
      if (sample.data()) {
        packets++;
        receiver.onData(sample.from(), new Packet(bytes, Trace.NONE));
      } else {
        receiver.onControl(sample.from(), bytes);
      }
    }
    stage.run(40);
    assertThat(stage.delivered.size() + stage.dropped.size() + stage.buffered()).isEqualTo(packets);
    assertThat(stage.dropped)
        .contains(name.equals("aerorp") ? DropReason.BIT_ERROR : DropReason.MALFORMED);
    stage.run(400).delivered.clear();
    assertThat(stage.stream(0, 3, 3).run(3).delivered).hasSize(30).containsOnly(3);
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
