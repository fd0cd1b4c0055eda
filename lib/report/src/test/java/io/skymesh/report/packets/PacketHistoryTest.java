package io.skymesh.report.packets;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.time.Nanos;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PacketHistoryTest {
  private final PacketHistory stopped =
      new PacketHistory(Timeline.growing(Nanos.SECOND, 120, 720 * 60 * Nanos.MINUTE), 10_000);

  @Test
  void aStoppedRunHasTheHistoryOfOneWhoseEndWasKnown() {
    long endNs = 950 * Nanos.SECOND;
    PacketHistory planned = new PacketHistory(Timeline.even(8 * Nanos.SECOND, endNs), 10_000);
    Random random = new Random(1);
    long[] sent = new long[119];
    for (int i = 0; i < 2_000; i++) {
      long sentNs = random.nextLong(endNs);
      DropReason reason = i % 3 == 0 ? DropReason.NO_ROUTE : null;
      sent[(int) (sentNs / (8 * Nanos.SECOND))]++;
      for (PacketHistory history : new PacketHistory[] {stopped, planned}) {
        history.onSent(sentNs);
        history.onEnded(sentNs, i % 2, reason);
      }
    }

    PacketHistory joined = stopped.upTo(950);

    assertThat(joined.sent().stream().mapToLong(count -> count).toArray()).isEqualTo(sent);
    assertThat(joined.delivered()).isEqualTo(planned.delivered());
    assertThat(joined.drops()).isEqualTo(planned.drops());
  }

  @Test
  void aRunThatHasBarelyBegunHasOneInterval() {
    stopped.onSent(0);

    assertThat(stopped.upTo(0).sent()).containsExactly(1L);
  }
}
