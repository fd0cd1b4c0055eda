package io.skymesh.scenario;

import io.skymesh.core.scenario.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Scenarios for tests. */
public final class Samples {
  public static final Catalog CATALOG =
      new Catalog(
          new TreeMap<>(
              Map.of(
                  "direct",
                  Catalog.Routing.PLAIN,
                  "tag",
                  new Catalog.Routing(true, false, false, false, false, List.of()),
                  "mesh",
                  new Catalog.Routing(
                      false,
                      true,
                      true,
                      true,
                      false,
                      List.of(
                          Setting.time("hold", "30s", "1s", "1h"), Setting.flag("buffer", true))))),
          Set.of("dc-gg", "dc-dt"),
          47,
          List.of());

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
        Files.writeString(folder.resolve("s.yaml"), text), List.of(overrides), CATALOG);
  }
}
