package io.skymesh.cli;

import io.skymesh.controller.ControllerServer;
import io.skymesh.controller.kube.ReleaseSettings;
import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.core.control.Token;
import io.skymesh.core.units.Quantity;
import io.skymesh.net.socket.Sockets;
import io.skymesh.report.summary.Summary;
import io.skymesh.runtime.helm.ReleaseController;
import io.skymesh.runtime.local.AddedNodes;
import io.skymesh.runtime.run.RunRecord;
import io.skymesh.scenario.Scenario;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh role controller}. Internal. */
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
    return serve(source.load(), Deployment.onHost("docker", Token.fromEnvironment()));
  }

  private int serve(Scenario scenario, Deployment deployment) throws InterruptedException {
    Duration lingering = Duration.ofNanos((long) Quantity.TIME.parse(linger));
    try (AddedNodes addedNodes =
            new AddedNodes(new InetSocketAddress(Sockets.parse(control).getHostString(), 0));
        ControllerServer server =
            new ControllerServer(
                scenario,
                RunRecord.wireId(run),
                deployment.with(addedNodes),
                Sockets.parse(control),
                Sockets.parse(api))) {
      System.err.println("The controller is up: " + server.url());
      addedNodes.serve(server);

      try {
        System.out.print(
            Summary.of(server.report().join(), server.status().transport(), List.of()));
      } catch (CompletionException e) {
        System.err.println("The run has failed: " + server.status().failure());
      }
      Thread.sleep(lingering);
      return server.report().isCompletedExceptionally() ? 1 : 0;
    }
  }
}
