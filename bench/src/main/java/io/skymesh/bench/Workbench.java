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
import java.util.stream.Stream;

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
    Path in = Files.writeString(folder.resolve("stdin"), input);
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .redirectInput(in.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().remove("SKYMESH_MAIN");
    long startNs = System.nanoTime();
    if (builder.start().waitFor() != 0) {
      throw new RunFailedException(
          String.join(" ", words)
              + " failed: "
              + Files.readString(err).strip().lines().reduce((_, last) -> last).orElse(""));
    }
    return new Output(Files.readString(out), Nanos.toSeconds(System.nanoTime() - startNs));
  }

  Run run(String scenario, String runtime, String... overrides)
      throws IOException, InterruptedException {
    List<String> words =
        new ArrayList<>(
            List.of(
                Installation.launcher(),
                "run",
                bench.resolve(scenario).toString(),
                "--runtime=" + runtime,
                "--out=" + folder));
    Stream.of(overrides).forEach(override -> words.add("--set=" + override));
    double wallS = command("", words).wallS();
    return new Run(
        Json.read(Files.readAllBytes(folder.resolve("report.json")), Report.class), wallS);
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
