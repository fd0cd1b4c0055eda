package io.skymesh.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.skymesh.core.DropReason;
import io.skymesh.testkit.PacketTrace;
import io.skymesh.testkit.TestNetwork;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RandomProgressTest {
  //   1 - 2
  //  /     \
  // 0 - 3 - 4
  private final TestNetwork network =
      TestNetwork.directional(new RandomProgress())
          .place(0, 0, 40, 60, 120, 60, 80, 0, 160, 0)
          .link(0, 1, 2, 4)
          .link(0, 3, 4);

  @AfterEach
  void noPacketIsLostUnnoticed() {
    network.assertPacketsAddUp();
  }

  @Test
  void goesRoundABrokenLink() {
    network.set("choices", 1).start();
    assertEquals(List.of(0, 3, 4), network.trace(0, 4).path());

    network.cut(0, 3);
    assertEquals(List.of(0, 1, 2, 4), network.trace(0, 4).path());
    assertEquals(List.of(4, 4), network.deliveries());
  }

  @Test
  void spreadsPacketsEvenlyOverItsChoices() {
    network.start().stream(0, 4, 40);
    long through3 = network.dataFrames().stream().filter(frame -> frame.to() == 3).count();
    assertEquals(400, network.deliveries().size());
    // For 400 fair draws, the standard deviation is 10.
    assertEquals(200, through3, 30);
  }

  @Test
  void choosesAgainWhenALinkGoesUnderAFrame() {
    network.set("choices", 1).setHopLimit(3).start().beforeEachHop(_ -> network.cut(0, 3));
    PacketTrace packet = network.trace(0, 4);
    assertEquals(List.of(3, 1, 2, 4), packet.nextHops());
    assertTrue(packet.isDelivered());
    assertEquals(Map.of("rerouted", 1), network.counters());
  }

  @Test
  void dropsAPacketWhereNoNeighbourMakesProgress() {
    PacketTrace packet = network.set("choices", 1).cut(3, 4).start().trace(0, 4);
    assertEquals(List.of(0, 3), packet.path());
    assertEquals(DropReason.NO_ROUTE, packet.dropReason());
  }

  @Test
  void obeysTheHopLimit() {
    assertEquals(DropReason.HOP_LIMIT, network.setHopLimit(1).start().trace(0, 4).dropReason());
  }

  @Test
  void dropsAFrameThatIsCutShort() {
    assertEquals(
        DropReason.MALFORMED, network.start().node(3).receiveData(0, new byte[27]).dropReason());
  }
}
