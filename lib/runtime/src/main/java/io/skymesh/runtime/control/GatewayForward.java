package io.skymesh.runtime.control;

import io.skymesh.controller.live.orders.GatewayState;
import io.skymesh.controller.live.status.Status;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.helm.kube.PortForward;
import io.skymesh.runtime.helm.release.Release;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Adds a gateway to a live run, and keeps it open until the user interrupts or the run ends. */
public record GatewayForward(LiveRun live) {
  private static final Duration POLL = Duration.ofMillis(200);

  /**
   * Opens the gateway, and returns once it has been closed.
   *
   * @param entry the gateway, written as in a scenario's {@code gateways}
   * @param localPort under Helm, the port of this host that should lead to the gateway, if any
   */
  public void run(String entry, @Nullable String localPort) {
    ApiClient api = live.api();
    try (Interruption interruption = new Interruption()) {
      while (api.status().phase() == Status.Phase.WAITING) {
        interruption.sleep(POLL);
      }
      GatewayState gateway = api.addGateway(entry);
      try {
        GatewayState listening = awaitListening(api, gateway, interruption);
        try (PortForward tunnel = openTunnel(listening, localPort)) {
          announce(listening, tunnel, api.status().runtime());
          follow(api, listening, interruption);
        }
      } finally {
        close(api, gateway.id());
      }
    }
  }

  private static GatewayState awaitListening(
      ApiClient api, GatewayState added, Interruption interruption) {
    GatewayState gateway = added;
    while (gateway.state().equals("opening")) {
      interruption.sleep(POLL.dividedBy(4));
      gateway = refresh(api, gateway);
    }
    if (gateway.state().equals("failed")) {
      throw new RunFailedException(Text.printable(String.valueOf(gateway.lastFailure())));
    }
    return gateway;
  }

  /** Under Helm the gateway listens in a pod, so a port of this host is forwarded to it. */
  private @Nullable PortForward openTunnel(GatewayState gateway, @Nullable String localPort) {
    Release release = live.release();
    if (release == null || localPort == null) {
      return null;
    }
    return release.forward(
        Sockets.parse("127.0.0.1:" + localPort),
        gateway.from(),
        Sockets.parse(gateway.listen()).getPort());
  }

  private static void announce(GatewayState gateway, @Nullable PortForward tunnel, String runtime) {
    String place =
        tunnel != null
            ? " in that node's pod"
            : runtime.equals("local") || runtime.equals("netns")
                ? ""
                : ", both in those nodes' containers";
    System.out.println(
        Text.printable(
            Text.format(
                "Forwarding %s %s through %s and %s to %s%s (%s)",
                gateway.protocol(),
                tunnel == null ? gateway.listen() : Sockets.format(tunnel.address()),
                gateway.from(),
                gateway.to(),
                gateway.target(),
                place,
                gateway.mode())));
  }

  private static void follow(ApiClient api, GatewayState listening, Interruption interruption) {
    GatewayState gateway = listening;
    while (gateway.state().equals("listening")) {
      interruption.sleep(POLL);
      GatewayState before = gateway;
      try {
        gateway = refresh(api, gateway);
        if (api.status().phase() != Status.Phase.RUNNING) {
          break;
        }
      } catch (RunFailedException _) {
        // The controller exits when its run ends.
        break;
      }
      if (gateway.resets() > before.resets()) {
        System.err.println(
            "A connection was reset: " + Text.printable(String.valueOf(gateway.lastFailure())));
      }
    }
    System.err.println(
        gateway.state().equals("listening") ? "The run has ended" : "The gateway has been closed");
  }

  private static GatewayState refresh(ApiClient api, GatewayState gateway) {
    return api.gateways().stream()
        .filter(each -> each.id() == gateway.id())
        .findFirst()
        .orElse(gateway);
  }

  private static void close(ApiClient api, int id) {
    try {
      api.closeGateway(id);
    } catch (RunFailedException _) {
      // The gateway has already closed with the run.
    }
  }
}
