package io.skymesh.cli;

import io.skymesh.controller.live.orders.GatewayState;
import io.skymesh.controller.live.status.Status;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.helm.kube.PortForward;
import io.skymesh.runtime.helm.release.Release;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code skymesh forward}. It words a gateway as a scenario would have it, and keeps it until it is
 * interrupted.
 */
@Command(
    name = "forward",
    description = "Carries a port through a live run by AeroTP, until Ctrl-C or the run's end.",
    footer = {
      "",
      "Example:",
      "  skymesh forward 8080 client server 127.0.0.1:8000 --mode near-reliable"
    })
final class ForwardCommand implements Runnable {
  private static final Duration POLL = Duration.ofMillis(200);

  @Parameters(
      index = "0",
      paramLabel = "LOCALPORT",
      description = "Where FROM listens: a port on loopback, 0 for any, or ADDRESS:PORT.")
  private String listen = "";

  @Parameters(
      index = "1",
      paramLabel = "FROM",
      description = "The node at which connections enter.")
  private String from = "";

  @Parameters(index = "2", paramLabel = "TO", description = "The node at which they leave.")
  private String to = "";

  @Parameters(index = "3", paramLabel = "HOST:PORT", description = "What TO connects to.")
  private String target = "";

  @Option(names = "--udp", description = "Carries UDP, and not TCP.")
  private boolean udp;

  @Option(
      names = "--mode",
      paramLabel = "M",
      description =
          "reliable (default for TCP), near-reliable, quasi-reliable, unreliable or datagram"
              + " (default for UDP).")
  private @Nullable String mode;

  @Option(
      names = "--rate",
      paramLabel = "RATE",
      description = "The most that it sends each way (default: 90%% of the radio's, up to 20Mbps).")
  private @Nullable String rate;

  @Option(
      names = "--strength",
      paramLabel = "N",
      description = "For quasi-reliable: parity segments for every 16, or adaptive (default).")
  private @Nullable String strength;

  @Option(names = "--dscp", paramLabel = "N", description = "Of its packets (default: 0).")
  private @Nullable String dscp;

  @Option(
      names = "--reorder",
      paramLabel = "TIME",
      description = "How long a mode without retransmission waits for a segment (default: 200ms).")
  private @Nullable String reorder;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "How long a connection outlasts silence (default: 2min).")
  private @Nullable String timeout;

  @Mixin private LiveRunOptions live = new LiveRunOptions();

  @Override
  public void run() {
    ApiClient api = live.client();
    try (Interruption interruption = new Interruption()) {
      while (api.status().phase() == Status.Phase.WAITING) {
        interruption.sleep(POLL);
      }
      GatewayState gateway = api.addGateway(entry());
      try {
        GatewayState listening = awaitListening(api, gateway, interruption);
        try (PortForward entrance = entrance(listening)) {
          announce(listening, entrance, api.status().runtime());
          follow(api, listening, interruption);
        }
      } finally {
        close(api, gateway.id());
      }
    }
  }

  private String entry() {
    Map<String, @Nullable String> entry = new TreeMap<>();
    entry.putAll(
        Map.of(
            "listen",
            listen,
            "from",
            from,
            "to",
            to,
            "target",
            target,
            "protocol",
            udp ? "udp" : "tcp"));
    entry.put("mode", mode);
    entry.put("rate", rate);
    entry.put("strength", strength);
    entry.put("dscp", dscp);
    entry.put("reorder", reorder);
    entry.put("timeout", timeout);
    entry.values().removeIf(Objects::isNull);
    return Json.pretty(entry);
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

  /** Under Helm, the port on this host that leads to the gateway. Kubernetes forwards TCP alone. */
  private @Nullable PortForward entrance(GatewayState gateway) {
    Release release = live.release();
    if (release == null || udp || !listen.matches("\\d+")) {
      return null;
    }
    return release.forward(
        Sockets.parse("127.0.0.1:" + listen),
        gateway.from(),
        Sockets.parse(gateway.listen()).getPort());
  }

  private static void announce(
      GatewayState gateway, @Nullable PortForward entrance, String runtime) {
    String place =
        entrance != null
            ? " in that node's pod"
            : runtime.equals("local") || runtime.equals("netns")
                ? ""
                : ", both in those nodes' containers";
    System.out.println(
        Text.printable(
            Text.format(
                "Forwarding %s %s through %s and %s to %s%s (%s)",
                gateway.protocol(),
                entrance == null ? gateway.listen() : Sockets.format(entrance.address()),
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
        // The controller goes with its run.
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
      // It has ended with the run.
    }
  }
}
