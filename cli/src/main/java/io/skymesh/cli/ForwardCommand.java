package io.skymesh.cli;

import io.skymesh.core.Json;
import io.skymesh.runtime.control.GatewayForward;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code skymesh forward}. It writes its arguments as a scenario's gateway, which stays open until
 * the user interrupts the command.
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
    // Kubernetes can forward only TCP from this host to a pod.
    String localPort = !udp && listen.matches("\\d+") ? listen : null;
    new GatewayForward(live.connect()).run(entry(), localPort);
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
}
