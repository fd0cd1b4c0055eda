package io.skymesh.cli;

import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.Words;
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
        Words.format(
            "%s is valid: %s, %s, %s, routing %s",
            scenario.name(),
            Words.count(scenario.nodes().size(), "node"),
            Words.count(scenario.flows().size(), "flow"),
            Words.seconds(scenario.rules().durationNs()),
            scenario.rules().network().routing()));
  }
}
