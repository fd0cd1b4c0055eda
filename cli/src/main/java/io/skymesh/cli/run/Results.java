package io.skymesh.cli.run;

import io.skymesh.cli.capture.PcapWriter;
import io.skymesh.controller.live.Status;
import io.skymesh.controller.report.Report;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A run's folder. It is made before the run, so that a bad path costs no time, and removed again if
 * nothing was written.
 */
public final class Results implements AutoCloseable {
  private static final List<String> RESULTS =
      List.of("report.json", "air.pcap", "ip.pcap", "apps.json", "goodput.csv");

  private final Path folder;
  private final Map<String, Long> earlier = new TreeMap<>();
  private final List<Path> made = new ArrayList<>();

  /** The wall-clock facts, which are kept out of the report so that that can be repeatable. */
  record WallClock(
      int version,
      String started,
      double wallSeconds,
      @Nullable String runId,
      @Nullable String transport,
      int cores,
      String java,
      List<PcapWriter.Count> captures) {}

  /** Makes the given folder, or a new one under {@code runs}. */
  public Results(@Nullable Path given, String scenario) {
    String stem =
        scenario.substring(0, Math.min(scenario.length(), 60)).replaceAll("[^\\w-]", "_")
            + DateTimeFormatter.ofPattern("-yyyyMMdd-HHmmss")
                .format(LocalDateTime.now(ZoneId.systemDefault()));
    Path chosen = given != null ? given : Path.of("runs", stem);
    try {
      // Runs that start in the same second must not share a default folder.
      for (int suffix = 2; !make(chosen.toAbsolutePath()) && given == null; suffix++) {
        chosen = Path.of("runs", stem + "-" + suffix);
      }
      if (!Files.isWritable(chosen)) {
        throw new AccessDeniedException(chosen.toString());
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write results to " + chosen + ": " + RunFailedException.describe(e));
    }
    folder = chosen;
    RESULTS.stream()
        .filter(name -> modified(name) != 0)
        .forEach(name -> earlier.put(name, modified(name)));
  }

  /** Makes a folder and its parents; false if it was there already. */
  private boolean make(Path path) throws IOException {
    Path parent = path.getParent();
    if (parent != null && !Files.isDirectory(parent)) {
      make(parent);
    }
    try {
      made.add(Files.createDirectory(path));
      return true;
    } catch (FileAlreadyExistsException e) {
      if (!Files.isDirectory(path)) {
        throw e;
      }
      return false;
    }
  }

  public Path folder() {
    return folder;
  }

  /** Writes the results, and gives the path of the report. */
  public Path write(Runner.Outcome outcome, Instant start, List<PcapWriter.Count> captures) {
    Status last = outcome.last();
    WallClock wallClock =
        new WallClock(
            1,
            start.toString(),
            Duration.between(start, Instant.now()).toMillis() / 1e3,
            last == null ? null : last.runId(),
            last == null ? null : last.transport(),
            Runtime.getRuntime().availableProcessors(),
            Runtime.version().toString(),
            captures);
    Path report = writeReport(outcome.report());
    WholeFile.write(folder.resolve("run.json"), Json.pretty(wallClock));
    return report;
  }

  /** Writes the report and its tables, and gives its path. */
  public Path writeReport(Report report) {
    Path file = folder.resolve("report.json");
    WholeFile.write(file, Json.pretty(report));
    if (!report.goodput().isEmpty()) {
      WholeFile.write(folder.resolve("goodput.csv"), GoodputCsv.of(report.goodput()));
    }
    return file;
  }

  @Override
  public void close() {
    List<String> stale =
        earlier.keySet().stream()
            .filter(name -> Objects.equals(earlier.get(name), modified(name)))
            .toList();
    if (!stale.isEmpty()
        && RESULTS.stream().anyMatch(name -> modified(name) != 0 && !stale.contains(name))) {
      System.err.println(
          "skymesh: warning: "
              + folder
              + " also holds "
              + String.join(" and ", stale)
              + " of an earlier run");
    }
    // Deleting a folder that has something in it fails, which is what keeps results.
    made.reversed().forEach(path -> path.toFile().delete());
  }

  /** 0 if there is no such file. */
  private long modified(String name) {
    return folder.resolve(name).toFile().lastModified();
  }
}
