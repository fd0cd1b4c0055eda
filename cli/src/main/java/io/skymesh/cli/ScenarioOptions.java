package io.skymesh.cli;

import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.scenario.LoadContext;
import io.skymesh.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a scenario. */
final class ScenarioOptions {
  @Parameters(index = "0", paramLabel = "SCENARIO", description = "A scenario in YAML or JSON.")
  private Path file = Path.of("");

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a key, such as radios.link.ber=1e-7 or traffic.0.rate=1Mbps.")
  private List<String> overrides = new ArrayList<>();

  Path file() {
    return file;
  }

  List<String> overrides() {
    return overrides;
  }

  /** The folder of the scenario's file. */
  Path folder() {
    return Objects.requireNonNull(file.toAbsolutePath().getParent());
  }

  Scenario load() {
    return load(List.of());
  }

  Scenario load(List<Path> trackFolders) {
    Scenario scenario;
    try (Progress progress = Progress.onStandardError()) {
      scenario =
          Scenarios.load(file, overrides, new LoadContext(trackFolders, progress::showReading));
    }
    scenario.warnings().forEach(warning -> System.err.println("skymesh: warning: " + warning));
    return scenario;
  }
}
