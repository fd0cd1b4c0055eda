package io.skymesh.cli;

import io.skymesh.cli.docker.Monitor;
import io.skymesh.controller.scenario.App;
import io.skymesh.core.BadInputException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that ask for Prometheus and Grafana. */
final class MonitorOptions {
  @Option(names = "--monitor", description = "For docker: also runs Prometheus and Grafana.")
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
    if (wanted && runtime.equals("helm")) {
      throw new BadInputException(
          "under Helm, Prometheus and Grafana run unless values turn them off; leave --monitor"
              + " out");
    }
    if (wanted && !runtime.equals("docker")) {
      throw new BadInputException(
          "--monitor needs --runtime docker; in local and netns, point your own Prometheus at the"
              + " API's /targets");
    }
    if (wanted) {
      App.requireImage(prometheus);
      App.requireImage(grafana);
    }
  }

  @Nullable Monitor monitor(Path results) {
    return wanted ? new Monitor(prometheus, grafana, results) : null;
  }
}
