package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.skymesh.core.time.Nanos;
import io.skymesh.report.FlowResult;
import io.skymesh.report.Report;
import io.skymesh.runtime.docker.Docker;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** What the tests of whole runs share. */
final class Fixtures {
  static final Path ROOT = Path.of(System.getProperty("skymesh.root"));

  /** Four nodes in a line, 150 km apart, so that a reaches d in three hops. */
  private static final String CHAIN =
      """
      name: chain
      duration: 3s
      radios:
        link: {kind: directional, range: 200km, rate: 10Gbps}
        adsb: {kind: omni, range: 288km}
      nodes:
        - {id: a, at: {x: 0km, y: 0km, alt: 10km}}
        - {id: b, at: {x: 150km, y: 0km, alt: 10km}}
        - {id: c, at: {x: 300km, y: 0km, alt: 10km}}
        - {id: d, at: {x: 450km, y: 0km, alt: 10km}}
      network: {routing: tag}
      traffic:
        - {from: a, to: d, rate: 800kbps, size: 1000B}
      """;

  private Fixtures() {}

  static Path chainFile(Path folder) throws IOException {
    return Files.writeString(folder.resolve("chain.yaml"), CHAIN);
  }

  static Scenario chain(Path folder, String... overrides) throws IOException {
    return Scenarios.load(chainFile(folder), List.of(overrides));
  }

  /** Skips the test if something is missing, except in CI, where that fails it. */
  static void require(boolean present, String what) {
    if ("true".equals(System.getenv("CI"))) {
      assertThat(present).as("CI needs " + what).isTrue();
    }
    assumeTrue(present, "needs " + what);
  }

  static void requireTool(String name) {
    require(
        Stream.of(System.getenv("PATH").split(":"))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name))),
        name);
  }

  /** Needs a runtime that gives nodes a network, and in netns the given tools on this host. */
  static void requireRuntime(String runtime, String... tools) throws Exception {
    if (runtime.equals("docker")) {
      require(Docker.answers(), "a Docker engine");
      return;
    }
    require(Files.isWritable(Path.of("/dev/net/tun")), "/dev/net/tun");
    requireTool("unshare");
    require(
        new ProcessBuilder("unshare", "-Urn", "true").start().waitFor() == 0, "user namespaces");
    Stream.of(tools).forEach(Fixtures::requireTool);
  }

  static String baseImage() {
    return System.getenv().getOrDefault("SKYMESH_BASE_IMAGE", "debian:bookworm-slim");
  }

  /** The arguments of a run whose results go to {@code out}. */
  static String[] run(Object scenario, String runtime, String... overrides) {
    return Stream.concat(
            Stream.of("run", scenario.toString(), "--runtime", runtime, "--out", "out"),
            Stream.of(overrides).map(word -> word.startsWith("--") ? word : "--set=" + word))
        .toArray(String[]::new);
  }

  /** A file of recorded flights, which are not part of the repository. */
  static Path replay(String name) {
    Path file = ROOT.resolve("../shared/data/replay").resolve(name).normalize();
    require(Files.exists(file), "the flight data " + name);
    return file;
  }

  static void assertAddsUp(Report report) {
    Report.Packets packets = report.packets();
    assertThat(packets.dropped().values()).allSatisfy(count -> assertThat(count).isNotNegative());
    long dropped = packets.dropped().values().stream().mapToLong(Long::longValue).sum();
    assertThat(packets.sent())
        .isPositive()
        .isEqualTo(packets.delivered() + dropped + packets.inFlight());
    assertThat(report.flows().stream().mapToLong(FlowResult::delivered).sum())
        .isEqualTo(packets.delivered());
    Map<String, Long> ofFlows = new HashMap<>();
    report
        .flows()
        .forEach(
            flow ->
                flow.dropped().forEach((reason, count) -> ofFlows.merge(reason, count, Long::sum)));
    assertThat(ofFlows).isEqualTo(drops(report));
    assertThat(report.flows().stream().mapToLong(FlowResult::inFlight).sum())
        .isEqualTo(packets.inFlight());
  }

  /** The reasons that occurred. */
  static Map<String, Long> drops(Report report) {
    Map<String, Long> drops = new HashMap<>(report.packets().dropped());
    drops.values().removeIf(count -> count == 0);
    return drops;
  }

  /** Waits for a condition. The limit is far beyond any real wait, and only ends a hung test. */
  static void await(String what, Callable<Boolean> condition) throws Exception {
    long giveUpNs = System.nanoTime() + 3 * Nanos.MINUTE;
    while (!condition.call()) {
      assertThat(System.nanoTime() - giveUpNs).as("waiting for " + what).isNegative();
      Thread.sleep(50);
    }
  }

  static String fetch(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** The sum of all of a metric's series. */
  static double metric(String url, String name) throws IOException {
    return fetch(url)
        .lines()
        .filter(line -> line.matches(name + "[ {].*"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }
}
