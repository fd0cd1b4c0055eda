package io.skymesh.cli;

import io.skymesh.channel.ChannelServer;
import io.skymesh.cli.run.RunRecord;
import io.skymesh.controller.ControllerServer;
import io.skymesh.core.units.Quantity;
import io.skymesh.net.Sockets;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh role}: one role as a process of its own, as in containers. Internal. */
@Command(name = "role", hidden = true, description = "Internal: runs one role.")
final class RoleCommand {
  @Command(name = "controller")
  void controller(
      @Mixin ScenarioOptions source,
      @Option(names = "--run", paramLabel = "ID") @Nullable String run,
      @Option(names = "--runtime", defaultValue = "docker") String runtime,
      @Option(names = "--control", defaultValue = "127.0.0.1:7400") String control,
      @Option(names = "--api", defaultValue = "127.0.0.1:7401") String api,
      @Option(
              names = "--linger",
              defaultValue = "600s",
              description = "How long the report can be fetched.")
          String linger)
      throws InterruptedException {
    long runId = RunRecord.wireId(run == null ? RunRecord.newId() : run);
    Duration lingering = Duration.ofNanos((long) Quantity.TIME.parse(linger));
    try (ControllerServer server =
        new ControllerServer(
            source.load(), runId, runtime, Sockets.parse(control), Sockets.parse(api))) {
      System.err.println("The controller is up: " + server.url());
      server.report().handle((_, _) -> true).join();
      Thread.sleep(lingering);
      server.report().join();
    }
  }

  @Command(name = "channel")
  void channel(
      @Option(names = "--controller", defaultValue = "127.0.0.1:7400") String controller,
      @Option(names = "--metrics", defaultValue = "127.0.0.1:0") String metrics,
      @Option(names = "--querier", description = "Sends IGMP queries; needs NET_RAW.")
          boolean querier) {
    try (ChannelServer server =
        new ChannelServer(
            Sockets.loops("air", 1).next(),
            Sockets.parse(controller),
            Sockets.parse(metrics),
            querier)) {
      server.done().join();
    }
  }
}
