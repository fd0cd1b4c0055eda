package io.skymesh.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The published schema against another validator, and against the loader. */
class SchemaTest {
  private static final Path SCENARIOS = Path.of(System.getProperty("skymesh.root"), "scenarios");

  @TempDir Path folder;

  private static String text() throws IOException {
    return Files.readString(SCENARIOS.resolve("scenario.schema.json"));
  }

  @Test
  void acceptsEveryShippedScenarioAndRefusesAMissingUnit() throws IOException {
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(text(), InputFormat.JSON);
    try (Stream<Path> files = Files.walk(SCENARIOS)) {
      assertThat(files.filter(file -> file.toString().endsWith(".yaml")))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(schema.validate(Files.readString(file), InputFormat.YAML)).isEmpty());
    }
    assertThat(schema.validate(Samples.TWO_NODES, InputFormat.YAML)).isEmpty();
    assertThat(schema.validate(Samples.TWO_NODES.replace("200km", "200"), InputFormat.YAML))
        .isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'',''",
    "origin.,/properties/origin",
    "radios.link.,/$defs/radio",
    "radios.link.fieldOfRegard.,/$defs/radio/properties/fieldOfRegard",
    "radios.adsb.csma.,/$defs/radio/properties/csma",
    "radios.adsb.tdma.,/$defs/radio/properties/tdma",
    "radios.adsb.budget.,/$defs/radio/properties/budget",
    "nodes.0.,/$defs/nodeSource",
    "nodes.0.at.,/$defs/nodeSource/properties/at",
    "nodes.2.area.,/$defs/nodeSource/properties/area",
    "network.,/properties/network",
    "network.topology.,/properties/network/properties/topology",
    "weather.0.,/properties/weather/items",
    "traffic.0.,/properties/traffic/items",
    "apps.0.,/properties/apps/items",
    "events.0.,/properties/events/items",
    "expect.,/properties/expect"
  })
  void hasExactlyTheKeysThatTheLoaderTakes(String prefix, String pointer) throws IOException {
    List<String> keys = new ArrayList<>();
    new ObjectMapper()
        .readTree(text())
        .at(pointer + "/properties")
        .fieldNames()
        .forEachRemaining(keys::add);
    assertThatThrownBy(
            () ->
                Samples.load(
                    folder,
                    Samples.TWO_NODES,
                    "nodes.2={generate: random, count: 1, area: {width: 1m, height: 1m}}",
                    "apps=[{node: a, run: date}]",
                    "weather=[{at: {x: 0m, y: 0m}, radius: 1km}]",
                    prefix + "zzz=1"))
        .hasMessageEndingWith("(valid: " + String.join(", ", keys) + ")");
  }
}
