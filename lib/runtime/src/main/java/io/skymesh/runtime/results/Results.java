package io.skymesh.runtime.results;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.report.Report;
import io.skymesh.report.files.Checkpoint;
import io.skymesh.report.files.FileSet;
import io.skymesh.report.files.FlowsCsv;
import io.skymesh.report.files.GoodputCsv;
import io.skymesh.runtime.capture.PcapWriter;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.io.OutputStream;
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
 * The folder for a run's results. It is created before the run, so that a bad path fails at once.
 * It is removed again if nothing was written.
 */
public final class Results implements AutoCloseable {
  private static final List<String> RESULTS =
      List.of("report.json", "air.pcap", "ip.pcap", "apps.json", "goodput.csv");

  private static final long MAX_COPIED_BYTES = 64 << 20;

  private final Path folder;
  private final Checkpoint checkpoint;
  private final Map<String, Long> earlier = new TreeMap<>();
  private final List<Path> createdFolders = new ArrayList<>();

  /**
   * The content of {@code run.json}. These facts differ from run to run, so they are kept out of
   * the report, which must be repeatable.
   */
  public record RunMetadata(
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
      for (int suffix = 2; !createFolder(chosen.toAbsolutePath()) && given == null; suffix++) {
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
    checkpoint = new Checkpoint(folder);
    RESULTS.stream()
        .filter(name -> modified(name) != 0)
        .forEach(name -> earlier.put(name, modified(name)));
  }

  /** Creates a folder and its parents. Returns false if the folder existed already. */
  private boolean createFolder(Path path) throws IOException {
    Path parent = path.getParent();
    if (parent != null && !Files.isDirectory(parent)) {
      createFolder(parent);
    }
    try {
      createdFolders.add(Files.createDirectory(path));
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

  public void checkpoint(Report partial) {
    checkpoint.save(partial);
  }

  /** Withdraws the partial report, because the user has cancelled the run. */
  public void withdraw() {
    checkpoint.withdraw();
  }

  /** Writes the results, and returns the path of the report. */
  public Path write(
      RunOutcome outcome, Scenario.Source source, Instant start, List<PcapWriter.Count> captures) {
    Status last = outcome.last();
    RunMetadata metadata =
        new RunMetadata(
            1,
            start.toString(),
            Duration.between(start, Instant.now()).toMillis() / 1e3,
            last == null ? null : last.runId(),
            last == null ? null : last.transport(),
            Runtime.getRuntime().availableProcessors(),
            Runtime.version().toString(),
            captures);
    return write(outcome, source, Map.of("run.json", Json.pretty(metadata)));
  }

  /** Writes the results with the given further files in place of {@code run.json}. */
  public Path write(RunOutcome outcome, Scenario.Source source, Map<String, String> more) {
    Report report = outcome.report();
    try (FileSet files = new FileSet()) {
      files.write(folder.resolve("report.html"), outcome.page());
      files.write(folder.resolve("flows.csv"), FlowsCsv.of(report.flows()));
      if (!report.goodput().isEmpty()) {
        files.write(folder.resolve("goodput.csv"), GoodputCsv.of(report.goodput()));
      }
      if (!source.json().isEmpty()) {
        files.write(folder.resolve("resolved-scenario.json"), withTracks(source, files));
      }
      more.forEach((name, text) -> files.write(folder.resolve(name), text));
      files.write(folder.resolve("report.json"), Json.pretty(report));
      files.commit();
    } catch (RunFailedException e) {
      checkpoint.restoreEarlier();
      throw e;
    }
    checkpoint.markSuperseded();
    return folder.resolve("report.json");
  }

  /** Supplies a file of a run that was written elsewhere. */
  public interface Download {
    void copy(String name, OutputStream to) throws IOException;
  }

  /**
   * Downloads the named files into the folder. Either all of them are stored or none is.
   *
   * @param beforeCommit runs once all files have arrived, to clear away those of an earlier run
   */
  public void adopt(List<String> names, Download download, Runnable beforeCommit) {
    try (FileSet files = new FileSet()) {
      for (String name : names) {
        if (name.startsWith("/") || List.of(name.split("/")).contains("..")) {
          throw new RunFailedException(Text.quote(name) + " is not a file of a run's folder");
        }
        try (OutputStream out = files.open(folder.resolve(name))) {
          download.copy(name, out);
        } catch (IOException e) {
          throw new RunFailedException(
              "cannot fetch " + Text.printable(name) + " into " + folder, e);
        }
      }
      beforeCommit.run();
      files.commit();
    }
    if (names.contains("report.json")) {
      checkpoint.markSuperseded();
    }
  }

  /**
   * Copies the scenario's track files into the folder, and returns the scenario's text. If the
   * files are too large to copy, the text refers to them by absolute path.
   */
  private String withTracks(Scenario.Source source, FileSet files) {
    boolean small =
        source.files().values().stream().mapToLong(file -> file.toFile().length()).sum()
            <= MAX_COPIED_BYTES;
    String json = source.json();
    for (Map.Entry<String, Path> file : source.files().entrySet()) {
      if (small && Files.isRegularFile(file.getValue())) {
        files.copy(file.getValue(), folder.resolve(file.getKey()));
      } else {
        json =
            json.replace(
                Json.pretty(file.getKey()).strip(),
                Json.pretty(file.getValue().toAbsolutePath().toString()).strip());
      }
    }
    return json;
  }

  @Override
  public void close() {
    checkpoint.printLocation();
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
    // Only empty folders can be deleted, so a folder that holds results stays.
    createdFolders.reversed().forEach(path -> path.toFile().delete());
  }

  /** Returns when a file was last modified, or 0 if there is no such file. */
  private long modified(String name) {
    return folder.resolve(name).toFile().lastModified();
  }
}
