package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's topology algorithm, in a user's jar. Its longest link is 120 km by default. */
class TopologyPluginIT {
  /** Node b is 100 km from a and 150 km from c. */
  private static final String NODES =
      """
      duration: 3s
      radios:
        link: {kind: directional, range: 200km}
        adsb: {kind: omni}
      nodes:
        - {id: a, at: {x: 0km, y: 0km, alt: 10km}}
        - {id: b, at: {x: 100km, y: 0km, alt: 10km}}
        - {id: c, at: {x: 250km, y: 0km, alt: 10km}}
      traffic:
        - {from: a, to: c, rate: 8kbps, size: 100B, start: 500ms, stop: 2500ms}
      """;

  @TempDir static Path folder;
  private static OutsideJar jar;
  private static String scenario;

  @BeforeAll
  static void buildTheExample() throws IOException {
    String page = "reference/plugins/topology.md";
    scenario = NODES + OutsideJar.blocks(page, "yaml").getFirst();
    jar =
        new OutsideJar(folder)
            .plugin(TopologyAlgorithm.class, OutsideJar.blocks(page, "java").getFirst())
            .build();
  }

  @Test
  void nodesUseTheScenariosSettingsOrElseTheDefaults() throws Exception {
    assertThat(jar.run(scenario, "sim").packets().delivered()).isEqualTo(20);
    assertThat(jar.run(scenario, "sim", "network.topology.options=").packets().delivered())
        .isZero();
  }

  @Test
  void theTopologyCommandUsesTheDefaultsForATrackFile() throws Exception {
    // On the equator, these nodes are 100 km and 150 km apart.
    Files.writeString(
        folder.resolve("tracks.csv"),
        """
        id,time,lat,lon,alt
        a,0,0,0,10000
        b,0,0,0.9,10000
        c,0,0,2.25,10000
        a,10,0,0,10000
        b,10,0,0.9,10000
        c,10,0,2.25,10000
        """);
    assertThat(
            jar.skymesh(
                    "topology",
                    "tracks.csv",
                    "--columns=alt=5:m",
                    "--algorithm=shortest-first",
                    "--json")
                .ok())
        .containsPattern("\"pairsInRange\" ?: 2,")
        .containsPattern("\"connections\" ?: 1,");
  }

  @Test
  void aWrongSettingIsRefusedWithItsPath() throws Exception {
    Files.writeString(folder.resolve("wrong.yaml"), scenario.replace("maxLength", "maxLenght"));
    OutsideJar.Result result = jar.skymesh("validate", "wrong.yaml");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err())
        .contains("network.topology.options.shortest-first.maxLenght", "did you mean 'maxLength'");
  }
}
