package io.skymesh.cli;

import io.skymesh.controller.kube.ReleaseSettings;
import io.skymesh.core.units.Quantity;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.helm.ReleaseController;
import io.skymesh.runtime.launch.StandaloneController;
import io.skymesh.runtime.run.RunRecord;
import io.skymesh.scenario.Scenario;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh role controller}: the internal command that a controller's container runs. */
@Command(name = "controller")
final class ControllerRole implements Callable<Integer> {
  @Mixin private ScenarioOptions source = new ScenarioOptions();

  @Option(names = "--run", paramLabel = "ID")
  private String run = RunRecord.newId();

  @Option(names = "--control")
  private String control = "127.0.0.1:7400";

  @Option(names = "--api")
  private String api = "127.0.0.1:7401";

  @Option(names = "--linger", description = "How long the report can be fetched.")
  private String linger = "600s";

  @Override
  public Integer call() throws InterruptedException {
    String settings = System.getenv("SKYMESH_RELEASE_SETTINGS");
    if (settings != null) {
      new ReleaseController(ReleaseSettings.parse(settings))
          .run(source::load, Sockets.parse(control), Sockets.parse(api));
      return 0;
    }
    Scenario scenario = source.load();
    Duration lingerTime = Duration.ofNanos((long) Quantity.TIME.parse(linger));
    boolean finished =
        StandaloneController.serve(
            scenario, run, Sockets.parse(control), Sockets.parse(api), lingerTime);
    return finished ? 0 : 1;
  }
}
