package io.skymesh.controller.live.inspection;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.Hop;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacketPathTest {
  @ParameterizedTest
  @CsvSource({"0.25, 2.5", "3, 6", "60, 10"})
  void aPathGoesOnceFurtherPacketsShouldHaveCome(double gapS, double lifetimeS) {
    long lastNs = 100 * Nanos.SECOND;
    List<Hop> seen =
        Stream.of(lastNs - Nanos.ofSeconds(gapS), lastNs)
            .map(sentNs -> new Hop(0, sentNs, 0, 0, 1, sentNs, new byte[0], null))
            .toList();
    long endNs = lastNs + Nanos.ofSeconds(lifetimeS);

    assertThat(PacketPath.of(seen, 1, endNs, true, List.of("a", "b"), _ -> "").outcome())
        .isEqualTo("arrived");
    assertThat(PacketPath.of(seen, 1, endNs + 1, true, List.of("a", "b"), _ -> ""))
        .isEqualTo(new PacketPath(true, null, null, List.of(), 100.0));
  }
}
