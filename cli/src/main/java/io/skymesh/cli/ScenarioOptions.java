package io.skymesh.cli;

import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.run.OverwriteCheck;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.scenario.LoadContext;
import io.skymesh.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The arguments that name a scenario. */
final class ScenarioOptions {
  @Parameters(index = "0", paramLabel = "SCENARIO", description = "A scenario in YAML or JSON.")
  private Path file = Path.of("");

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a key, such as radios.link.ber=1e-7 or traffic.0.rate=1Mbps.")
  private List<String> overrides = new ArrayList<>();

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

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

  /** Also refuses a command whose {@code --out} would overwrite the scenario or its tracks. */
  Scenario load() {
    return load(List.of());
  }

  Scenario load(List<Path> trackFolders) {
    Scenario scenario;
    try (Progress progress = Progress.onStandardError()) {
      scenario =
          Scenarios.load(file, overrides, new LoadContext(trackFolders, progress::showReading));
    }
    OptionSpec out = command == null ? null : command.findOption("--out");
    if (out != null && out.getValue() instanceof Path folder) {
      OverwriteCheck.ofRun(file, scenario, folder);
    }
    scenario.warnings().forEach(warning -> System.err.println("skymesh: warning: " + warning));
    return scenario;
  }
}
