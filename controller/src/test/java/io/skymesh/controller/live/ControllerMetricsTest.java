package io.skymesh.controller.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.controller.http.ReadRoutes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the controller's metrics and status give when there is nothing to measure. */
class ControllerMetricsTest extends ScriptedRun {
  @TempDir Path folder;

  @Test
  void beforeTheStartThereIsNoSpeedSlowdownOrLateness() throws IOException {
    open(folder, "timeScale=2");
    assertThat(metric("speed_ratio")).isNaN();
    assertThat(metric("slowdown_ratio")).isNaN();
    assertThat(metric("max_lateness_seconds")).isNaN();
    assertThat(status().speed()).isZero();
  }

  @Test
  void aRunThatHasEndedHasNoSpeed() throws IOException {
    start(folder, 2, "timeScale=2", "duration=1min");
    assertThat(status().speed()).isEqualTo(0.5);
    controller.fail("it was stopped");
    assertThat(status().speed()).isZero();
    assertThat(metric("speed_ratio")).isNaN();
  }

  @Test
  void aDaemonThatIsSilentAtTheStartIsNoPodProblem() throws IOException {
    open(folder);
    responsive.remove(newNode(0));
    advance(30);
    assertThat(status().silent()).hasSize(1);
    assertThat(status().podProblems()).isZero();
    assertThat(metric("pod_problems")).isZero();
  }

  private double metric(String name) {
    return ReadRoutes.routes(controller)
        .get("/metrics")
        .get(Map.of())
        .join()
        .body()
        .lines()
        .filter(line -> line.startsWith("skymesh_controller_" + name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(' ') + 1)))
        .findFirst()
        .orElseThrow();
  }
}
