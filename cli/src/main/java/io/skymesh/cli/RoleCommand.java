package io.skymesh.cli;

import io.skymesh.channel.ChannelServer;
import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.live.status.StatusText;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.role.RoleHost;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.control.ChartCheck;
import io.skymesh.runtime.helm.sweep.SweepWorker;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code skymesh role}: the internal command that runs one role as its own process, as containers
 * do.
 */
@Command(
    name = "role",
    hidden = true,
    description = "Internal: runs one role.",
    subcommands = ControllerRole.class)
final class RoleCommand {

  @Command(name = "channel")
  void channel(
      @Option(names = "--controller", defaultValue = "127.0.0.1:7400") String controller,
      @Option(names = "--metrics", defaultValue = "127.0.0.1:0") String metrics,
      @Option(names = "--querier", description = "Sends IGMP queries; needs NET_RAW.")
          boolean querier,
      @Option(names = "--linger", description = "Stays for as long as the controller does.")
          boolean linger) {
    try (ChannelServer server =
        new ChannelServer(
            Sockets.loops("air", 1).next(),
            Sockets.parse(controller),
            Sockets.parse(metrics),
            querier)) {
      if (linger) {
        RoleHost.linger(server.done(), server.controllerGone());
      } else {
        server.done().join();
      }
    }
  }

  @Command(name = "sweep")
  void sweep() throws IOException, InterruptedException {
    new SweepWorker().run();
  }

  /** Runs the chart's test. The pod of {@code helm test} calls this command. */
  @Command(name = "check")
  void check(@Mixin LiveRunOptions live) throws InterruptedException {
    ApiClient client = live.client();
    Status status = ChartCheck.awaitStart(client);
    System.out.print(StatusText.of(status, client.url()));
    String failure = ChartCheck.failureOf(status);
    if (failure != null) {
      throw new RunFailedException(failure);
    }
  }
}
