package io.skymesh.runtime.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * What the plots and the index page say of a sweep's scenario.
 *
 * @param text the scenario's file, as it was when the sweep began
 * @param keyNames the varied keys in words, no two alike
 * @param ownValues what {@code *} stands for, for each key at which that is one plain value
 */
record SweepScenario(String text, Map<String, String> keyNames, Map<String, String> ownValues) {
  /** Reads the file, and looks the keys up in the cases' resolved scenarios, which are JSON. */
  static SweepScenario read(SweepSpec spec, Map<SweepSpec.Case, String> resolved) {
    try {
      return new SweepScenario(
          new String(Files.readAllBytes(spec.file()), StandardCharsets.UTF_8),
          nameKeys(spec.keys(), resolved.values().stream().distinct().toList()),
          findOwnValues(spec, resolved));
    } catch (IOException e) {
      throw new BadInputException(
          "cannot read " + spec.file() + ": " + RunFailedException.describe(e));
    }
  }

  /** A name that fits only some of the cases gives way to one that assumes nothing. */
  static Map<String, String> nameKeys(List<String> keys, List<String> resolved) {
    Map<String, String> names = new HashMap<>();
    for (String json : resolved) {
      JsonNode scenario = parse(json);
      for (String key : keys) {
        names.merge(
            key,
            KeyNames.of(key, scenario),
            (a, b) -> a.equals(b) ? a : KeyNames.of(key, MissingNode.getInstance()));
      }
    }
    List<String> all = List.copyOf(names.values());
    names.replaceAll((key, name) -> Collections.frequency(all, name) > 1 ? key : name);
    return names;
  }

  /** Another varied key can replace a key's parent, so the cases need not agree on its value. */
  static Map<String, String> findOwnValues(SweepSpec spec, Map<SweepSpec.Case, String> resolved) {
    Map<String, String> values = new HashMap<>();
    resolved.forEach(
        (sweepCase, json) -> {
          for (int i = 0; i < spec.keys().size(); i++) {
            if (spec.values(sweepCase).get(i).equals(Variation.UNCHANGED)) {
              String key = spec.keys().get(i);
              values.merge(key, plainValue(json, key), (a, b) -> a.equals(b) ? a : "");
            }
          }
        });
    values.values().removeIf(String::isEmpty);
    return values;
  }

  /** Empty for a list, a map or a key that is left to its default. */
  private static String plainValue(String json, String key) {
    return parse(json).at("/" + String.join("/", KeyNames.path(key))).asText("");
  }

  private static JsonNode parse(String json) {
    try {
      return Json.read(json.getBytes(StandardCharsets.UTF_8), JsonNode.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String nameOf(String key) {
    return keyNames.getOrDefault(key, key);
  }

  /**
   * A key's value as a table prints it, which tells both what {@code *} is and that it was given.
   */
  String printedValue(String key, String value) {
    String own = value.equals(Variation.UNCHANGED) ? ownValues.get(key) : null;
    return own == null
        ? VariationLabels.value(value)
        : VariationLabels.value(own) + " (" + VariationLabels.value(value) + ")";
  }

  /** Puts the scenario's own values in place of {@code *}, but never makes two steps alike. */
  Variation spelledOut(Variation variation) {
    Variation plain =
        replaceUnchanged(variation, key -> ownValues.getOrDefault(key, Variation.UNCHANGED));
    return Set.copyOf(plain.steps()).size() == plain.steps().size()
        ? plain
        : replaceUnchanged(
            variation,
            key ->
                ownValues.containsKey(key)
                    ? printedValue(key, Variation.UNCHANGED)
                    : Variation.UNCHANGED);
  }

  private static Variation replaceUnchanged(Variation variation, UnaryOperator<String> valueOfKey) {
    List<String> keys = variation.keys();
    List<List<String>> steps = new ArrayList<>();
    for (List<String> step : variation.steps()) {
      steps.add(
          IntStream.range(0, keys.size())
              .mapToObj(
                  i ->
                      step.get(i).equals(Variation.UNCHANGED)
                          ? valueOfKey.apply(keys.get(i))
                          : step.get(i))
              .toList());
    }
    return new Variation(keys, steps);
  }
}
