package io.skymesh.controller.live;

import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.loader.ScenarioLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The scenario that the controller's tests run: two nodes with one flow between them. */
final class TwoNodeScenario {
  private static final String TEXT =
      """
      duration: 10s
      radios: {link: {kind: directional, range: 200km}, adsb: {kind: omni}}
      nodes: [{id: a, at: {lat: 39, lon: -96, alt: 10km}}, {id: b, at: {x: 100km, y: 0km, alt: 10km}}]
      network: {routing: tag}
      traffic: [{from: a, to: b, rate: 8kbps, size: 100B}]
      events: [{at: 5s, stop: b}]
      """;

  private TwoNodeScenario() {}

  static Scenario load(Path folder, String... overrides) throws IOException {
    Path file = Files.writeString(folder.resolve("s.yaml"), TEXT);
    return ScenarioLoader.load(file, List.of(overrides), List.of());
  }
}
