package io.skymesh.scenario.loader;

import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Scenarios for tests. */
public final class Samples {

  public static final String TWO_NODES =
      """
      duration: 10s
      radios:
        link: {kind: directional, range: 200km}
        adsb: {kind: omni}
      nodes:
        - {id: a, at: {lat: 39, lon: -96, alt: 10km}}
        - {id: b, at: {x: 100km, y: 0km, alt: 10km}}
      network:
        routing: tag
      traffic:
        - {from: a, to: b, rate: 8kbps, size: 100B}
      events:
        - {at: 5s, stop: b}
      """;

  private Samples() {}

  public static Scenario load(Path folder, String text, String... overrides) throws IOException {
    return ScenarioLoader.load(
        Files.writeString(folder.resolve("s.yaml"), text), List.of(overrides), List.of());
  }
}
