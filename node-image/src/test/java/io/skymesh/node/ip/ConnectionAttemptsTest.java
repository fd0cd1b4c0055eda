package io.skymesh.node.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.Ipv4;
import io.skymesh.core.control.AppStats;
import io.skymesh.core.time.Nanos;
import org.junit.jupiter.api.Test;

class ConnectionAttemptsTest {
  private static final int SYN = 0x02;
  private static final int SYN_ACK = 0x12;
  private static final int RST_ACK = 0x14;

  private final ConnectionAttempts attempts = new ConnectionAttempts(0);

  private static byte[] segment(int fromPort, int toPort, int flags) {
    byte[] packet = Ipv4.start(1, 2, Ipv4.TCP, 0, 20);
    Ipv4.payload(packet)
        .putChar(0, (char) fromPort)
        .putChar(2, (char) toPort)
        .put(13, (byte) flags);
    return packet;
  }

  private void connect(int port, int second, int answer) {
    attempts.onSent(1, segment(40_000, port, SYN), second * Nanos.SECOND);
    attempts.onArrived(1, segment(port, 40_000, answer));
  }

  @Test
  void aServiceIsDeadIfItRefusesToTheEnd() {
    for (int second = 0; second <= 32; second++) {
      connect(80, second, second < 13 ? SYN_ACK : RST_ACK);
      connect(81, second, second < 13 ? RST_ACK : SYN_ACK);
      connect(82, second, second < 31 ? SYN_ACK : RST_ACK);
    }
    assertThat(attempts.deadServices())
        .containsExactly(new AppStats.DeadService(0, 1, 80, 13 * Nanos.SECOND, 32 * Nanos.SECOND));
  }
}
