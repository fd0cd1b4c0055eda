package io.skymesh.cli;

import io.skymesh.cli.local.ControllerExtras;
import io.skymesh.cli.run.RunRecord;
import io.skymesh.cli.run.RuntimeFit;
import io.skymesh.cli.run.Summary;
import io.skymesh.controller.ControllerServer;
import io.skymesh.controller.Lobby;
import io.skymesh.controller.kube.Cluster;
import io.skymesh.controller.live.Venue;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.control.Token;
import io.skymesh.core.units.Quantity;
import io.skymesh.net.Sockets;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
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

  @Option(names = "--release", description = "The Helm release that this is part of.")
  private @Nullable String release;

  @Option(names = "--stateful-set")
  private String statefulSet = "";

  @Option(names = "--nodes-per-pod")
  private int nodesPerPod = 1;

  @Option(names = "--uploads", description = "Under Helm: where uploaded track files go.")
  private Path uploads = Path.of("/uploads");

  @Option(names = "--data", description = "Under Helm: where a volume has track files.")
  private Path data = Path.of("/data");

  @Override
  public Integer call() throws InterruptedException {
    Token token = Token.fromEnvironment();
    if (release == null) {
      return serve(source.load(), Venue.onHost("docker", token), _ -> {});
    }
    Scenario scenario =
        Lobby.await(
            () -> {
              Scenario loaded = source.load(List.of(uploads, data));
              RuntimeFit.check(loaded, "helm");
              return loaded;
            },
            uploads,
            Sockets.parse(api),
            token);
    try (Cluster cluster = new Cluster(release, statefulSet, nodesPerPod)) {
      return serve(
          scenario,
          cluster.venue(token),
          server -> {
            cluster.failure().thenAccept(server::fail);
            cluster.launch(scenario.nodes().size(), server::onProblems);
          });
    }
  }

  private int serve(Scenario scenario, Venue venue, Consumer<ControllerServer> onUp)
      throws InterruptedException {
    Duration lingering = Duration.ofNanos((long) Quantity.TIME.parse(linger));
    try (ControllerExtras extras =
            new ControllerExtras(
                scenario, new InetSocketAddress(Sockets.parse(control).getHostString(), 0));
        ControllerServer server =
            new ControllerServer(
                scenario,
                RunRecord.wireId(run),
                venue.with(extras),
                Sockets.parse(control),
                Sockets.parse(api))) {
      System.err.println("The controller is up: " + server.url());
      extras.serve(server);
      onUp.accept(server);
      try {
        System.out.print(Summary.of(server.report().join(), server.status(), List.of()));
      } catch (CompletionException e) {
        System.err.println("The run has failed: " + server.status().failure());
      }
      Thread.sleep(lingering);
      return server.report().isCompletedExceptionally() ? 1 : 0;
    }
  }
}
