package io.skymesh.bench;

import static io.skymesh.bench.Targets.row;

import io.skymesh.core.RunFailedException;
import io.skymesh.runtime.host.Installation;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Times {@code skymesh status} against a live run, beside a JVM that does nothing. */
final class StatusTarget {
  private static final int MAX_ATTEMPTS = 60;

  private StatusTarget() {}

  /** The program of the bare JVM. */
  static final class Empty {
    private Empty() {}

    static void main() {}
  }

  static void measure(Workbench work) throws IOException, InterruptedException {
    List<String> status = List.of(Installation.launcher(), "status");
    List<String> bare =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            Installation.home().resolve("bench.jar").toString(),
            Empty.class.getName());
    Workload quiet = new Workload("../scenarios/relay.yaml");
    Process run = work.start(work.runCommand(Installation.launcher(), quiet, "local"));
    try {
      awaitRunning(work, status);
      Pairing times =
          Pairing.of(
              15, () -> work.command("", status).wallS(), () -> work.command("", bare).wallS());
      row(
          times.ratio() <= 3,
          "status: %.3f s; a bare JVM %.3f s; %.1f times (target: 3)",
          times.firstS(),
          times.secondS(),
          times.ratio());
    } finally {
      run.destroy();
      run.waitFor();
    }
  }

  private static void awaitRunning(Workbench work, List<String> status)
      throws IOException, InterruptedException {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      Thread.sleep(Duration.ofSeconds(1));
      try {
        if (work.command("", status).text().contains("running")) {
          return;
        }
      } catch (RunFailedException _) {
        // The run has no API yet.
      }
    }
    throw new RunFailedException("the run that status is to ask has not started");
  }
}
