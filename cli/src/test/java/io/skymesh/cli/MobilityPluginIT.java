package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Adds mobility models from an outside jar. The first is the example in the manual. */
class MobilityPluginIT {
  private static final String PAGE = "reference/plugins/mobility.md";

  private static final String FAULTY_MODEL =
      """
      package example;

      import io.skymesh.api.config.Settings;
      import io.skymesh.api.mobility.*;
      import io.skymesh.core.geo.GeoPoint;

      public final class FaultyModel implements MobilityModel {
        public String name() { return "faulty"; }
        public TrackGenerator create(Settings settings, MobilityContext context) {
          GeoPoint point = new GeoPoint(0, 0, 0);
          return (id, index, track) -> {
            switch (id) {
              case "nan1" -> track.standAt(context.frame().place(Double.NaN, 0, 0));
              case "endless1" -> { for (long timeNs = 0; ; timeNs++) track.add(timeNs, point); }
              default -> throw new IllegalStateException("no idea");
            }
          };
        }
      }
      """;

  @TempDir static Path folder;
  private static OutsideJar jar;
  private static String scenario;

  @BeforeAll
  static void buildJar() throws IOException {
    scenario = OutsideJar.blocks(PAGE, "yaml").getFirst();
    Files.writeString(folder.resolve("convoy.yaml"), scenario);
    jar =
        new OutsideJar(folder)
            .plugin(MobilityModel.class, OutsideJar.blocks(PAGE, "java").getFirst())
            .plugin(MobilityModel.class, FAULTY_MODEL)
            .build();
  }

  @Test
  void packetsCrossTheConvoyInTwoHops() throws Exception {
    Report report = jar.run(scenario, "sim");
    assertThat(report.packets().delivered()).isEqualTo(100);
    assertThat(report.hops().mean()).isEqualTo(2);
  }

  @Test
  void theNodesAreWhereTheSettingsPutThem() throws Exception {
    jar.skymesh(
            "topology",
            "convoy.yaml",
            "--at",
            "25",
            "--geojson",
            "map.json",
            "--set=radios.link={kind: directional, terminals: 3, range: 3km, rate: 1Gbps}",
            "--set=network={routing: tag, radio: link, topology: {algorithm: dc-gg, positions:"
                + " air}}")
        .ok();
    List<JsonNode> points =
        new ObjectMapper()
            .readTree(folder.resolve("map.json").toFile()).findValues("geometry").stream()
                .filter(geometry -> geometry.path("type").asText().equals("Point"))
                .toList();
    // The leader has flown 2,500 m along the equator, where a degree is 111,319.49 m.
    assertThat(
            points.stream()
                .mapToDouble(point -> point.path("coordinates").path(0).asDouble() * 111_319.49)
                .toArray())
        .containsExactly(new double[] {2_500, 500, -1_500}, within(1.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "prefix: nan|2|the generator 'faulty' gave the node 'nan1' an impossible position at 0 s",
        "prefix: endless|2|longer steps or a shorter run (the generator is 'faulty')",
        "prefix: n|1|the generator 'faulty' failed: java.lang.IllegalStateException: no idea",
        "spacing: 1km|2|nodes.0.spacing: goes with 'generate: convoy'"
      })
  void anErrorNamesTheModel(String key, int status, String message) throws Exception {
    OutsideJar.Result result =
        jar.skymesh(
            "validate", "convoy.yaml", "--set=nodes=[{generate: faulty, count: 1, " + key + "}]");
    assertThat(result.err()).contains(message).hasLineCount(1);
    assertThat(result.status()).isEqualTo(status);
  }
}
