package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.Json;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Built-in protocols have no privileges. Their sources, under another package and name and built as
 * a user's jar, give the same report.
 */
class CopiedProtocolsIT {
  private static final Path SOURCES =
      Fixtures.ROOT.resolve("lib/protocols/src/main/java/io/skymesh/protocols");

  /** A package of the protocols module. The two that are left out belong to the API. */
  private static final Pattern BUILT_IN_PACKAGE =
      Pattern.compile("io\\.skymesh\\.protocols\\.(?!routing\\b|topology\\b)(\\w+)");

  @TempDir static Path folder;
  private static OutsideJar jar;

  @BeforeAll
  static void copyAndBuild() throws IOException {
    jar = new OutsideJar(folder);
    Deque<String> packages = new ArrayDeque<>(List.of("aero", "baseline"));
    Set<String> seen = new HashSet<>(packages);
    while (!packages.isEmpty()) {
      try (Stream<Path> files = Files.list(SOURCES.resolve(packages.remove()))) {
        for (Path file : files.filter(path -> !path.endsWith("package-info.java")).toList()) {
          String source = Files.readString(file);
          BUILT_IN_PACKAGE
              .matcher(source)
              .results()
              .map(reference -> reference.group(1))
              .filter(seen::add)
              .forEach(packages::add);
          String moved = BUILT_IN_PACKAGE.matcher(source).replaceAll("org.example.$1");
          String renamed =
              moved.replaceAll("return \"(aerorp|shortest-path)\";", "return \"copy-$1\";");
          if (renamed.equals(moved)) {
            jar.source(moved);
          } else {
            jar.plugin(RoutingProtocol.class, renamed);
          }
        }
      }
    }
    jar.build();
  }

  @Test
  void aeroRpWithStationsRelaysUpdatesAndGroups() throws Exception {
    Report report =
        runBoth(
            "aerorp",
            """
            duration: 30s
            radios:
              air: {kind: omni, range: 40km, rate: 11Mbps, mac: csma}
              ground: {kind: omni, range: 1000km, horizon: off}
            nodes:
              - {id: west, at: {x: -40km, y: 0km, alt: 100m}}
              - {id: east, at: {x: 40km, y: 0km, alt: 100m}}
              - {generate: gauss-markov, count: 14, area: {width: 120km, height: 120km},
                 alt: 1000m, speed: 1200m/s, radios: [air]}
            network:
              routing: NAME
              radio: air
              backbone: ground
              options: {NAME: {topologyUpdates: 5s, linkUpdates: 10s, hold: 10s}}
            mission:
              stations: [west, east]
              relays: n7
              groups: [{address: 239.1.1.1, members: [n1, n2, n3]}]
            traffic:
              - {pairs: 8, among: "n*", rate: 8kbps}
              - {from: [n1, n2, n3, n4], to: east, rate: 8kbps}
              - {from: n4, group: 239.1.1.1, rate: 8kbps}
              - {from: n5, group: all, rate: 8kbps}
            """);
    assertThat(report.counters())
        .containsKeys("periodic", "triggered", "update", "ferried", "group_delivered");
    assertThat(report.packets().delivered()).isPositive();
  }

  @Test
  void aeroRpWithDamagedFramesMultipathAndBackPressure() throws Exception {
    Report report =
        runBoth(
            "aerorp",
            """
            duration: 6s
            radios:
              air: {kind: omni, range: 200km, rate: 10Mbps, ber: 1e-5}
            nodes:
              - {id: a, at: {x: 0km, y: 0km, alt: 10km}}
              - {id: b, at: {x: 150km, y: 40km, alt: 10km}}
              - {id: c, at: {x: 150km, y: -50km, alt: 10km}}
              - {id: d, at: {x: 300km, y: 0km, alt: 10km}}
            network: {routing: NAME}
            transfers:
              - {from: a, to: d, size: 1MB, start: 1s, mode: quasi-reliable, rate: 100Mbps}
              - {from: d, to: a, size: 300kB, start: 1s, mode: near-reliable}
            """);
    assertThat(report.counters()).containsKeys("corrupted", "tp_loss_notice", "tp_recovered");
  }

  @Test
  void shortestPath() throws Exception {
    Report report =
        runBoth(
            "shortest-path",
            """
            duration: 10s
            radios:
              link: {kind: directional, range: 200km}
              adsb: {kind: omni}
            nodes:
              - {generate: gauss-markov, count: 30, area: {width: 900km, height: 900km},
                 alt: 10km, speed: 1200m/s}
            network: {routing: NAME}
            traffic:
              - {pairs: 20, rate: 16kbps}
            """);
    assertThat(report.allKnowing()).isTrue();
    assertThat(report.hops().max()).isGreaterThan(2);
  }

  /** Requires that the two reports differ only in the protocol's name, and returns the copy's. */
  private static Report runBoth(String name, String scenario) throws Exception {
    Report builtIn = jar.run(scenario.replace("NAME", name), "sim");
    Report copy = jar.run(scenario.replace("NAME", "copy-" + name), "sim");
    assertThat(copy.routing()).isEqualTo("copy-" + name);
    assertThat(Json.pretty(copy).replace("copy-" + name, name)).isEqualTo(Json.pretty(builtIn));
    return copy;
  }
}
