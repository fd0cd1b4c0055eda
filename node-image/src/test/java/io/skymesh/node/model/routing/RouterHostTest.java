package io.skymesh.node.model.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.NodeFixture;
import java.util.List;
import org.junit.jupiter.api.Test;

class RouterHostTest {
  private static final long STOP_NS = 50 * Nanos.SECOND;

  @Test
  void repeatedAnnouncementsOfAStopAddNoTimers() {
    assertThat(advancesAtTheStop(5_000)).isEqualTo(advancesAtTheStop(1)).isPositive();
  }

  /** One call of advance runs a bounded number of tasks, so more tasks take more calls. */
  private static int advancesAtTheStop(int announcements) {
    NodeFixture fixture = new NodeFixture("direct", NetworkSpec.Location.LEARNED, 0);
    Fault stop = new Fault(1, STOP_NS, Nanos.NEVER, -1, new Fault.Effect.Stop(0));
    for (int i = 0; i < announcements; i++) {
      fixture.node.onFaults(new ControlMessage.LiveFaults(List.of(stop)));
      fixture.runUntil(STOP_NS - 1);
    }
    int advances = 0;
    for (; fixture.node.nextDeadlineNs() <= STOP_NS; advances++) {
      fixture.node.advance(STOP_NS);
    }
    return advances;
  }
}
