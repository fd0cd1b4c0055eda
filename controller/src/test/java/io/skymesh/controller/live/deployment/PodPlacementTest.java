package io.skymesh.controller.live.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PodPlacementTest {
  @Test
  void nodesWithATunLeaveNoGapInTheOrdinaryPods() {
    PodPlacement placement = new PodPlacement(2, List.of(3, 0));

    assertThat(
            IntStream.range(0, 6)
                .mapToObj(placement::podOf)
                .map(pod -> (pod.ownTun() ? "tun-" : "node-") + pod.ordinal()))
        .containsExactly("tun-1", "node-0", "node-0", "tun-0", "node-1", "node-1");
    assertThat(placement.ordinaryPods(6)).isEqualTo(2);
    assertThat(placement.addressOf(4, false, 6)).as("of a third pod").isEqualTo(-1);
    assertThat(placement.addressOf(2, true, 6)).isEqualTo(-1);
  }

  @Test
  void thePodsSlotsNameEveryNodeOnceAndInItsOwnPod() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      int nodes = 1 + random.nextInt(30);
      int perPod = 1 + random.nextInt(5);
      List<Integer> tun = random.ints(random.nextInt(6), 0, nodes).distinct().boxed().toList();
      PodPlacement placement = new PodPlacement(perPod, tun);
      Map<Integer, PodPlacement.Position> occupied = new HashMap<>();

      for (int slot = 0; slot < tun.size(); slot++) {
        occupied.put(placement.addressOf(slot, true, nodes), new PodPlacement.Position(true, slot));
      }
      for (int slot = 0; slot < placement.ordinaryPods(nodes) * perPod; slot++) {
        assertThat(
                occupied.put(
                    placement.addressOf(slot, false, nodes),
                    new PodPlacement.Position(false, slot / perPod)))
            .isNull();
      }

      IntStream.range(0, nodes)
          .forEach(node -> assertThat(occupied).containsEntry(node, placement.podOf(node)));
    }
  }
}
