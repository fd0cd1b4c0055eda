package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.skymesh.runtime.run.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks the generated JSON Schema with an independent validator, and against the manual. */
class ScenarioSchemaTest {
  private static final Path SCENARIOS = Fixtures.ROOT.resolve("scenarios");
  private static final Schema SCHEMA =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
          .getSchema(Scenarios.schema(), InputFormat.JSON);

  @TempDir Path folder;

  @Test
  void theShippedFileIsUpToDate() {
    assertThat(SCENARIOS.resolve("scenario.schema.json"))
        .as(
            "write it again with: ./skymesh schema > schema.json && mv schema.json"
                + " scenarios/scenario.schema.json")
        .content()
        .isEqualTo(Scenarios.schema());
  }

  @Test
  void itAcceptsEveryShippedScenario() throws IOException {
    try (Stream<Path> files = Files.walk(SCENARIOS)) {
      assertThat(files.filter(file -> file.toString().endsWith(".yaml")))
          .hasSizeGreaterThan(20)
          .allSatisfy(
              file ->
                  assertThat(SCHEMA.validate(Files.readString(file), InputFormat.YAML)).isEmpty());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "range: 200km|range: 200|needs a unit",
        "routing: tag|routing: tag, hopLimit: 0|from 1 to 65535",
        "routing: tag|ruting: tag|did you mean 'routing'?",
        "routing: tag|routing: tag, options: {aodv: {nothing: 1}}|unknown key 'nothing'",
        "duration: 3s|seed: 1|the key 'duration' is missing",
        "x: 0km, y: 0km|x: 0km|the key 'y' is missing",
        "name: chain|expect: {slowdown: 0.5}|expected a number from 1 to",
        "name: chain|expect: {deliveryRatio: {min: 2}}|expected a number from 0 to 1",
        "name: chain|events: [{at: 1s, stop: a, restart: b}]|exactly one of"
      })
  void itRefusesWhatTheLoaderRefuses(String right, String wrong, String message)
      throws IOException {
    String valid = Files.readString(Fixtures.chainFile(folder));
    Path file = Files.writeString(folder.resolve("wrong.yaml"), valid.replace(right, wrong));
    assertThat(SCHEMA.validate(valid, InputFormat.YAML)).isEmpty();
    assertThat(SCHEMA.validate(Files.readString(file), InputFormat.YAML)).isNotEmpty();
    assertThatThrownBy(() -> Scenarios.load(file, List.of())).hasMessageContaining(message);
  }

  @Test
  void theManualNamesEveryKey() throws IOException {
    Set<String> documented = new HashSet<>();
    try (Stream<Path> files = Files.walk(Fixtures.ROOT.resolve("docs"))) {
      for (Path page : files.filter(file -> file.toString().endsWith(".md")).toList()) {
        Pattern.compile("`[^`\n]+`")
            .matcher(Files.readString(page))
            .results()
            .forEach(code -> documented.addAll(List.of(code.group().split("[^\\w-]+"))));
      }
    }
    Set<String> keys = new TreeSet<>();
    collectKeys(SCHEMA.getSchemaNode(), keys);
    assertThat(keys).contains("duration", "cwMin", "alpha", "passDamaged");
    keys.removeAll(documented);
    assertThat(keys).as("keys that no page names").isEmpty();
  }

  private static void collectKeys(JsonNode schema, Set<String> keys) {
    schema.path("properties").fieldNames().forEachRemaining(keys::add);
    schema.forEach(child -> collectKeys(child, keys));
  }
}
