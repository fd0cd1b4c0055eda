package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.runtime.docker.Monitor;
import io.skymesh.scenario.App;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that ask for Prometheus and Grafana. */
final class MonitorOptions {
  @Option(
      names = "--monitor",
      description = "For docker and helm: also runs Prometheus and Grafana.")
  private boolean wanted;

  @Option(
      names = "--prometheus-image",
      paramLabel = "IMAGE",
      defaultValue = "${env:SKYMESH_PROMETHEUS_IMAGE:-prom/prometheus:v3.5.0}",
      description = "With --monitor (default: ${DEFAULT-VALUE}).")
  private String prometheus = "";

  @Option(
      names = "--grafana-image",
      paramLabel = "IMAGE",
      defaultValue = "${env:SKYMESH_GRAFANA_IMAGE:-grafana/grafana:12.1.0}",
      description = "With --monitor (default: ${DEFAULT-VALUE}).")
  private String grafana = "";

  void check(String runtime) {
    if (wanted && !runtime.equals("docker") && !runtime.equals("helm")) {
      throw new BadInputException(
          "--monitor needs --runtime docker or helm; in local and netns, point your own Prometheus"
              + " at the API's /targets");
    }
    if (wanted) {
      App.requireImage(prometheus);
      App.requireImage(grafana);
    }
  }

  /** Returns these options as values of the Helm chart. */
  Map<String, Object> values() {
    return Map.of(
        "prometheus",
        Map.of("enabled", wanted, "image", prometheus),
        "grafana",
        Map.of("enabled", wanted, "image", grafana));
  }

  boolean isWanted() {
    return wanted;
  }

  @Nullable Monitor monitor(Path results) {
    return wanted ? new Monitor(prometheus, grafana, results) : null;
  }
}
