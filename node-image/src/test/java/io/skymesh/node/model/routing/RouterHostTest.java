package io.skymesh.node.model.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.TestNode;
import java.util.List;
import org.junit.jupiter.api.Test;

class RouterHostTest {
  private static final long STOP_NS = 50 * Nanos.SECOND;

  @Test
  void aFarStopLeavesNoMoreWorkForBeingAnnouncedAgainAndAgain() {
    assertThat(turnsAtTheStop(5_000)).isEqualTo(turnsAtTheStop(1)).isPositive();
  }

  /** A turn runs a bounded number of tasks, so a pile of them takes more turns. */
  private static int turnsAtTheStop(int announcements) {
    TestNode testNode = new TestNode("direct", NetworkSpec.Location.LEARNED, 0);
    Fault stop = new Fault(1, STOP_NS, Nanos.NEVER, -1, new Fault.Effect.Stop(0));
    for (int i = 0; i < announcements; i++) {
      testNode.node.onFaults(new ControlMessage.LiveFaults(List.of(stop)));
      testNode.until(STOP_NS - 1);
    }
    int turns = 0;
    for (; testNode.node.nextDeadlineNs() <= STOP_NS; turns++) {
      testNode.node.advance(STOP_NS);
    }
    return turns;
  }
}
