package io.skymesh.node.model.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Surroundings;
import java.util.List;
import org.junit.jupiter.api.Test;

class LinkHistoryTest {
  private final LinkHistory history = new LinkHistory();

  private static Surroundings ofEpoch(long epochNs) {
    return new Surroundings(epochNs, Fix.of(new Vec3(1, 0, 0), 0), List.of());
  }

  @Test
  void aChangeThatIsOlderThanTheLastReplacesItFromTheSameTime() {
    history.add(100, ofEpoch(1));
    history.add(200, ofEpoch(2));
    history.add(150, ofEpoch(3));

    assertThat(history.at(99)).isNull();
    assertThat(history.at(199).epochNs()).isEqualTo(1);
    assertThat(history.at(200).epochNs()).isEqualTo(3);
  }
}
