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
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the plots and the index page say of a sweep's scenario.
 *
 * @param text the scenario's file, as it was when the sweep began
 * @param keyNames the varied keys in words, no two alike
 */
record SweepScenario(String text, Map<String, String> keyNames) {
  /** Reads the file, and names the keys after the cases' resolved scenarios, which are JSON. */
  static SweepScenario read(SweepSpec spec, List<String> resolved) {
    try {
      String text = new String(Files.readAllBytes(spec.file()), StandardCharsets.UTF_8);
      return new SweepScenario(text, nameKeys(spec.keys(), resolved));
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
}
