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

/** Prometheus and Grafana beside a run in docker, set up from the files in {@code dashboards}. */
public final class Monitor {
  private static final int PROMETHEUS_PORT = 9090;
  private static final int GRAFANA_PORT = 3000;

  /** The scrape interval of {@code prometheus.yml}, and a little. */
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

  /** Prometheus is of use alone, so the run can do without Grafana. */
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

  /** Keeps Prometheus's data with the results. Trouble here must not cost the report. */
  void finish(RunWatch watch) {
    watch.progress().note("Waiting for the last scrape");
    watch.interruption().sleep(LAST_SCRAPE);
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
   * The files name the hosts {@code controller} and {@code prometheus}; the chart replaces them
   * too.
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
