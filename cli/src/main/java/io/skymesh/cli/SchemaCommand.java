package io.skymesh.cli;

import io.skymesh.runtime.run.Scenarios;
import picocli.CommandLine.Command;

/** {@code skymesh schema}. */
@Command(
    name = "schema",
    description = "Prints the JSON Schema of a scenario, with the settings of your plug-ins.")
final class SchemaCommand implements Runnable {
  @Override
  public void run() {
    System.out.print(Scenarios.schema());
  }
}
