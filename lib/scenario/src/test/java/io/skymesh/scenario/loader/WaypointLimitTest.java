package io.skymesh.scenario.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which generators count towards the limit of 2,000,000 waypoints. */
class WaypointLimitTest {
  /**
   * Each of the 2,000 nodes gets a waypoint at 0 s and at each of 999 steps, lookahead included.
   */
  private static final String AT_THE_LIMIT =
      """
      duration: %dms
      radios:
        air: {kind: omni}
      nodes:
        - {generate: gauss-markov, count: 2000, area: {width: 9km, height: 9km}, speed: 9m/s}
      network: {routing: direct}
      """
          .formatted((999 * Nanos.SECOND - Scenario.LOOKAHEAD_NS) / Nanos.MILLISECOND);

  @TempDir Path folder;

  @Test
  void airlinersAndNodesThatStandStillDoNotCount() throws IOException {
    Scenario scenario =
        Samples.load(
            folder,
            AT_THE_LIMIT,
            "nodes.1={generate: airline, count: 1}",
            "nodes.2={generate: grid, prefix: g, count: 1, area: {width: 1km, height: 1km}}",
            "nodes.3={generate: random, prefix: r, count: 1, area: {width: 1km, height: 1km}}");

    assertThat(scenario.nodes()).hasSize(2_003);
  }

  @Test
  void aRunUntilStoppedIsToldOfItsLimit() {
    assertThatThrownBy(() -> Samples.load(folder, AT_THE_LIMIT, "duration=until-stopped"))
        .hasMessageContaining("or a shorter 'maxDuration'");
  }

  @Test
  void theLimitHoldsForAllEntriesTogether() {
    String orbit = "nodes.1={generate: orbit, prefix: o, count: 1, radius: 1km, speed: 1m/s}";

    assertThatThrownBy(() -> Samples.load(folder, AT_THE_LIMIT, orbit))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("generated waypoints")
        .hasMessageContaining("the generator is 'orbit'");
  }
}
