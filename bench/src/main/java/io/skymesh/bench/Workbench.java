package io.skymesh.bench;

import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.runtime.host.Installation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs commands in a folder of its own, one at a time, and times them. */
final class Workbench implements AutoCloseable {
  final Path bench = Path.of(Installation.launcher()).resolveSibling("bench");
  final Path folder;

  /** What a command printed, and how long it took from start to end. */
  record Output(String text, double wallS) {}

  /** A whole {@code skymesh run}. */
  record Run(Report report, double wallS) {}

  Workbench() throws IOException {
    folder = Files.createTempDirectory("skymesh-bench");
  }

  Output command(String input, List<String> words) throws IOException, InterruptedException {
    return Objects.requireNonNull(command(input, words, Map.of(), Long.MAX_VALUE));
  }

  /** Runs a command with some more variables. Null if it is stopped at its time limit. */
  @Nullable Output command(
      String input, List<String> words, Map<String, String> variables, long limitS)
      throws IOException, InterruptedException {
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    ProcessBuilder builder =
        builder(words)
            .redirectInput(Files.writeString(folder.resolve("stdin"), input).toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(variables);
    long startNs = System.nanoTime();
    Process process = builder.start();
    if (!process.waitFor(limitS, TimeUnit.SECONDS)) {
      process.destroyForcibly().waitFor();
      return null;
    }
    double wallS = Nanos.toSeconds(System.nanoTime() - startNs);
    if (process.exitValue() != 0) {
      throw new RunFailedException(
          String.join(" ", words)
              + " failed: "
              + Files.readString(err).strip().lines().reduce((_, last) -> last).orElse(""));
    }
    return new Output(Files.readString(out), wallS);
  }

  /** Starts a command that runs until the caller ends it. */
  Process start(List<String> words) throws IOException {
    return builder(words)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  /** Runs of these commands are recorded apart from the user's own live runs. */
  private ProcessBuilder builder(List<String> words) {
    ProcessBuilder builder = new ProcessBuilder(words);
    builder.environment().remove("SKYMESH_MAIN");
    builder.environment().put("XDG_STATE_HOME", folder.resolve("state").toString());
    return builder;
  }

  Run run(String scenario, String runtime, String... overrides)
      throws IOException, InterruptedException {
    return run(Installation.launcher(), new Workload(scenario, overrides), runtime);
  }

  Run run(String launcher, Workload workload, String runtime)
      throws IOException, InterruptedException {
    double wallS = command("", runCommand(launcher, workload, runtime)).wallS();
    return new Run(Json.read(reportBytes(), Report.class), wallS);
  }

  List<String> runCommand(String launcher, Workload workload, String runtime) {
    List<String> words =
        new ArrayList<>(
            List.of(
                launcher,
                "run",
                bench.resolve(workload.scenario()).toString(),
                "--runtime=" + runtime,
                "--out=" + folder));
    workload.overrides().forEach(override -> words.add("--set=" + override));
    return words;
  }

  /** The report of the last run. */
  byte[] reportBytes() throws IOException {
    return Files.readAllBytes(folder.resolve("report.json"));
  }

  /** What the apps of the last run printed. */
  String appsOutput() throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> files = Files.list(folder.resolve("apps"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".out")).toList()) {
        text.append(Files.readString(file));
      }
    }
    return text.toString();
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}
