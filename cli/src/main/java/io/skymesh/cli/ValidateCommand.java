package io.skymesh.cli;

import io.skymesh.core.Text;
import io.skymesh.scenario.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code skymesh validate}. */
@Command(name = "validate", description = "Makes the checks of 'run', without running.")
final class ValidateCommand implements Runnable {
  @Mixin private ScenarioOptions source = new ScenarioOptions();

  @Override
  public void run() {
    Scenario scenario = source.load();
    System.out.println(
        Text.format(
            "%s is valid: %s, %s, %s, routing %s",
            scenario.name(),
            Text.count(scenario.nodes().size(), "node"),
            Text.count(scenario.flows().size(), "flow"),
            scenario.config().untilStopped()
                ? "until stopped"
                : Text.seconds(scenario.config().durationNs()),
            scenario.config().network().routing()));
  }
}
