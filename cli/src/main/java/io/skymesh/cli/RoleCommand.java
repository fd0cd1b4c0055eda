package io.skymesh.cli;

import io.skymesh.channel.ChannelServer;
import io.skymesh.controller.live.status.Status;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.role.RoleHost;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.helm.sweep.SweepWorker;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh role}: one role as a process of its own, as in containers. Internal. */
@Command(
    name = "role",
    hidden = true,
    description = "Internal: runs one role.",
    subcommands = ControllerRole.class)
final class RoleCommand {
  private static final Duration CHECK_PATIENCE = Duration.ofMinutes(4);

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

  /**
   * The chart's test: time has started, so every node has reached the emulator, and all is well.
   */
  @Command(name = "check")
  void check(@Mixin LiveRunOptions live) throws InterruptedException {
    ApiClient client = live.client();
    long giveUpNs = System.nanoTime() + CHECK_PATIENCE.toNanos();
    Status status = client.status();
    while (status.phase() == Status.Phase.WAITING
        && status.nodes() > 0
        && System.nanoTime() - giveUpNs < 0) {
      Thread.sleep(Duration.ofSeconds(1));
      status = client.status();
    }
    System.out.print(StatusCommand.text(status, client.url()));
    String flaw = flawOf(status);
    if (flaw != null) {
      throw new RunFailedException(flaw);
    }
  }

  /** Why the chart's test fails; null if it passes. */
  static @Nullable String flawOf(Status status) {
    if (status.failure() != null) {
      return "the run has failed: " + status.failure();
    }
    if (status.startsInS() == null) {
      return "the run has not started";
    }
    if (!status.invalidBecause().isEmpty() && status.verdict() == null) {
      return "the run is already invalid: " + status.invalidBecause().getFirst();
    }
    return "invalid".equals(status.verdict())
        ? "the run's verdict is invalid; 'skymesh report' gives the reasons"
        : null;
  }
}
