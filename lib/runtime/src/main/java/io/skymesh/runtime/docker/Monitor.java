package io.skymesh.runtime.docker;

import io.skymesh.core.RunFailedException;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.host.Installation;
import io.skymesh.runtime.run.RunWatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs Prometheus and Grafana beside a run in docker, configured from the files in {@code
 * dashboards}.
 */
public final class Monitor {
  private static final int PROMETHEUS_PORT = 9090;
  private static final int GRAFANA_PORT = 3000;

  /** This is slightly longer than the scrape interval in {@code prometheus.yml}. */
  private static final Duration LAST_SCRAPE = Duration.ofSeconds(16);

  private final String prometheusImage;
  private final String grafanaImage;
  private final Path results;
  private boolean withGrafana = true;
  private String prometheus = "";

  public Monitor(String prometheusImage, String grafanaImage, Path results) {
    this.prometheusImage = prometheusImage;
    this.grafanaImage = grafanaImage;
    this.results = results;
  }

  /**
   * Pulls both images. If Grafana's is unavailable the run goes on, because Prometheus is useful by
   * itself.
   */
  void fetchImages(Progress progress) {
    Images.fetch(List.of(prometheusImage), progress);
    try {
      Images.fetch(List.of(grafanaImage), progress);
    } catch (RunFailedException e) {
      withGrafana = false;
      progress.note("skymesh: warning: going on without Grafana: " + e.getMessage());
    }
  }

  void start(Containers containers, Progress progress) {
    prometheus =
        containers.createServer(
            "prometheus",
            prometheusImage,
            PROMETHEUS_PORT,
            List.of(),
            List.of(
                "--config.file=/etc/skymesh/prometheus.yml", "--storage.tsdb.path=/prometheus"));
    ContainerFiles.copy(prometheus, "/etc/skymesh", files(containers), Map.of());
    progress.note("Prometheus at " + containers.start(prometheus, PROMETHEUS_PORT));
    if (withGrafana) {
      List<String> settings =
          List.of("--env-file=" + Installation.home().resolve("dashboards/grafana.env"));
      String grafana =
          containers.createServer("grafana", grafanaImage, GRAFANA_PORT, settings, List.of());
      ContainerFiles.copy(grafana, "/etc/skymesh", files(containers), Map.of());
      progress.note("Grafana at " + containers.start(grafana, GRAFANA_PORT));
    }
  }

  /**
   * Copies Prometheus's data to the results. A failure is only a warning, so that the report is
   * still written.
   */
  void finish(RunWatch watch) {
    if (!watch.interruption().isRequested()) {
      watch.progress().note("Waiting for the last scrape");
      watch.interruption().await(LAST_SCRAPE);
    }
    try {
      Docker.call("stop", prometheus);
      String id = prometheus.replace("skymesh-", "").replace("-prometheus", "");
      Path folder = results.resolve("prometheus-" + id);
      Docker.call("cp", prometheus + ":/prometheus/.", folder.toAbsolutePath().toString());
      watch.progress().note("Prometheus's data: " + folder);
    } catch (RunFailedException e) {
      watch.progress().note("skymesh: warning: " + e.getMessage());
    }
  }

  /**
   * Returns the configuration files, with the host names {@code controller} and {@code prometheus}
   * replaced by this run's. The chart makes the same replacement.
   */
  private static Map<String, String> files(Containers containers) {
    Path folder = Installation.home().resolve("dashboards");
    Map<String, String> files = new HashMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(
            folder.relativize(file).toString(),
            Files.readString(file)
                .replace(
                    "controller:7401", containers.host("controller") + ":" + Containers.API_PORT)
                .replace("prometheus:9090", containers.host("prometheus") + ":" + PROMETHEUS_PORT));
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot read " + folder, e);
    }
    return files;
  }
}
