package io.skymesh.api.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import io.skymesh.core.units.Quantity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SettingsTest {
  private static final Key<Long> PAUSE =
      Key.of("pause", ValueType.timeNs("0s", "1h"), "5s", "How long a node waits.");
  private static final Key<Double> WIDTH =
      Key.required("width", ValueType.quantity(Quantity.LENGTH, "1m", "10km"), "The width.");
  private static final Key<Settings> AREA =
      Key.optional("area", ValueType.section(WIDTH), "The area.");
  private static final Key<List<Integer>> LEVELS =
      Key.list("levels", ValueType.list(ValueType.integer(1, 9), 2, "levels"), "The levels.");
  private static final List<Key<?>> KEYS = List.of(PAUSE, AREA, LEVELS);

  @Test
  void valuesComeInBaseUnitsAndDefaultsFillTheGaps() {
    Settings settings = Settings.of(Map.of("area", Map.of("width", "1nmi")), KEYS);
    assertThat(settings.get(AREA).get(WIDTH)).isEqualTo(1852);
    assertThat(settings.get(PAUSE)).isEqualTo(5_000_000_000L);
    assertThat(settings.get(PAUSE, "2ms")).isEqualTo(2_000_000);
    assertThat(settings.find(PAUSE)).isEmpty();
    assertThat(settings.get(LEVELS)).isEmpty();
  }

  @Test
  void anErrorNamesTheKeyAndTheCause() {
    Map.<Map<String, ?>, String>of(
            Map.of("paus", "1s"), "paus: unknown key 'paus'; did you mean 'pause'?",
            Map.of("pause", "2h"), "pause: '2h' is not between 0s and 1h",
            Map.of("area", Map.of()), "area: the key 'width' is missing",
            Map.of("area", Map.of("width", 3)), "area.width: '3' needs a unit",
            Map.of("levels", List.of(1, 10)), "levels.1: expected a whole number from 1 to 9",
            Map.of("levels", List.of(1, 2, "x")), "levels: over the limit of 2 levels")
        .forEach(
            (plain, message) ->
                assertThatThrownBy(() -> Settings.of(plain, KEYS))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(message));
  }

  @Test
  void aKeyCannotBeReadUnlessItIsDeclared() {
    assertThatThrownBy(() -> Settings.of(Map.of(), KEYS).get(WIDTH))
        .hasMessage("the key 'width' is read but not declared");
  }

  @Test
  void theSchemaHasTheDeclaredLimitsDefaultAndRequiredKeys() {
    assertThat(PAUSE.schema())
        .containsEntry("default", "5s")
        .containsEntry("description", "How long a node waits. From 0s to 1h.");
    assertThat("1.5 min").matches(PAUSE.schema().get("pattern").toString());
    assertThat("5km").doesNotMatch(PAUSE.schema().get("pattern").toString());
    assertThat(AREA.schema())
        .containsEntry("required", List.of("width"))
        .containsEntry("additionalProperties", false);
    assertThat(LEVELS.schema()).containsEntry("maxItems", 2);
  }

  @Test
  void anyValueSurvivesItsJourneyToAnotherRole() {
    Random random = new Random(17);
    for (int i = 0; i < 500; i++) {
      Object plain = randomValue(random, 4);
      List<String> tokens = ConfigValue.of("here", plain).encode();
      assertThat(ConfigValue.decode("there", tokens).plain()).isEqualTo(plain);
    }
  }

  private static Object randomValue(Random random, int depth) {
    int size = random.nextInt(4);
    return switch (depth == 0 ? 0 : random.nextInt(3)) {
      case 0 -> randomText(random);
      case 1 -> Stream.generate(() -> randomValue(random, depth - 1)).limit(size).toList();
      default -> {
        Map<String, Object> map = new LinkedHashMap<>();
        IntStream.range(0, size)
            .forEach(_ -> map.put(randomText(random), randomValue(random, depth - 1)));
        yield map;
      }
    };
  }

  /** The texts include those that the encoding uses as its own tokens. */
  private static String randomText(Random random) {
    return List.of("", ".", "{", "[", "=", "=.", "0", "a.b", "10km").get(random.nextInt(9));
  }
}
