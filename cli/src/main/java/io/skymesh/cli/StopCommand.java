package io.skymesh.cli;

import io.skymesh.core.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code skymesh stop}. */
@Command(
    name = "stop",
    description = "Ends a run that goes on until it is stopped, with a whole report.")
final class StopCommand implements Runnable {
  @Mixin private LiveRunOptions live = new LiveRunOptions();

  @Override
  public void run() {
    System.out.println(Text.format("The run ends at %.1f s.", live.client().finish()));
  }
}
