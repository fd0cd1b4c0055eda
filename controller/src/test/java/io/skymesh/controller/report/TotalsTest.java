package io.skymesh.controller.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ChannelTally;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.control.SocketTally;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TotalsTest {
  @ParameterizedTest
  @CsvSource({"37, 44, 44", "50, 44, 50"})
  void noFewerHaveBeenSentThanDelivered(long sent, long delivered, long sentSoFar) {
    ChannelTally channel =
        new ChannelTally(null, null, Map.of(), 0, null, 0, 0, 0, 0, SocketTally.NONE, false);
    Totals totals = new Totals(channel, List.of(node(sent, 0), node(0, delivered)), List.of());

    assertThat(totals.sentSoFar()).isEqualTo(sentSoFar);
  }

  private static NodeTally node(long sent, long delivered) {
    return new NodeTally(
        sent, delivered, 0, 0, 0, Map.of(), 0, null, null, SocketTally.NONE, false, null);
  }
}
