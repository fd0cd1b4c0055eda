package io.skymesh.runtime.results;

import static io.skymesh.runtime.results.RunFiles.REPORT;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.capture.Pcap;
import io.skymesh.report.Report;
import io.skymesh.report.files.FileSet;
import io.skymesh.report.files.FlowsCsv;
import io.skymesh.report.files.GoodputCsv;
import io.skymesh.report.files.JUnitXml;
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
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The folder for a run's results. It is created before the run, so that a bad path fails at once,
 * and locked until the end. It is removed again if nothing was written.
 *
 * <p>The usual names never hold the files of two runs: see {@link #begin}.
 */
public final class Results implements AutoCloseable {
  private static final int MAX_NAMED = 6;

  private final Path folder;
  private final OutputLock lock;
  private final EarlierRun earlier;
  private final List<Path> createdFolders = new ArrayList<>();
  private boolean begun;
  private boolean warned;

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
      lock = OutputLock.onFolder(chosen);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write results to " + chosen + ": " + RunFailedException.describe(e));
    }
    folder = chosen;
    earlier = new EarlierRun(folder);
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

  /**
   * Sets an earlier run's files aside, unless that has been done. Call this before writing straight
   * to one of the {@link RunFiles}, as captures and apps do.
   */
  public synchronized void begin() {
    if (!begun) {
      earlier.setAside();
      begun = true;
    }
  }

  /**
   * Saves what has been measured so far, so that a killed run still leaves a report. A failure only
   * warns, because a full disk may have room again by the end.
   */
  public void checkpoint(Report partial) {
    try (FileSet files = new FileSet()) {
      files.write(folder.resolve(REPORT), Json.pretty(partial));
      commit(files);
    } catch (RunFailedException e) {
      if (!warned) {
        System.err.println("skymesh: warning: " + e.getMessage());
      }
      warned = true;
    }
  }

  /** The files are staged first, so that a full disk leaves an earlier run as it was. */
  private void commit(FileSet files) {
    begin();
    files.commit();
  }

  /** Puts an earlier run's files back, if this run was interrupted before it had a report. */
  public void withdrawIfUnreported() {
    if (begun && !earlier.files().isEmpty() && !Files.exists(folder.resolve(REPORT))) {
      earlier.restore();
      begun = false;
    }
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
      files.write(folder.resolve("junit.xml"), JUnitXml.of(report));
      if (!report.goodput().isEmpty()) {
        files.write(folder.resolve("goodput.csv"), GoodputCsv.of(report.goodput()));
      }
      if (!source.json().isEmpty()) {
        files.write(
            folder.resolve(RunFiles.SCENARIO),
            RepeatableScenario.of(new TrackCopies(folder, files).copy(source), report));
      }
      more.forEach((name, text) -> files.write(folder.resolve(name), text));
      files.write(folder.resolve(REPORT), Json.pretty(report));
      commit(files);
    }
    return folder.resolve(REPORT);
  }

  /** Supplies a file of a run that was written elsewhere. */
  public interface Download {
    void copy(String name, OutputStream to) throws IOException;
  }

  /** Downloads the named files into the folder. Either all of them are stored or none is. */
  public void adopt(List<String> names, Download download) {
    try (FileSet files = new FileSet()) {
      TrackCopies copies = new TrackCopies(folder, files);
      for (String name :
          copies.admit(names).stream().sorted(Comparator.comparing(REPORT::equals)).toList()) {
        if (name.startsWith("/") || List.of(name.split("/")).contains("..")) {
          throw new RunFailedException(Text.quote(name) + " is not a file of a run's folder");
        }
        try {
          copies.fetch(name, download);
        } catch (IOException e) {
          throw new RunFailedException(
              "cannot fetch " + Text.printable(name) + " into " + folder, e);
        }
      }
      if (!names.isEmpty()) {
        commit(files);
      }
    }
  }

  @Override
  public void close() {
    try (lock) {
      // A run that failed at once, as on a full disk, has no more than the headers of its files.
      if (RunFiles.current(folder).stream()
          .allMatch(name -> folder.resolve(name).toFile().length() <= Pcap.FILE_HEADER_BYTES)) {
        withdrawIfUnreported();
      }
      if (begun && EarlierRun.isComplete(folder.resolve(REPORT))) {
        warnOfUnreplaced(earlier.deleteReplaced());
      } else if (begun) {
        printLocations();
      }
    }
    // Only empty folders can be deleted, so a folder that holds results stays.
    createdFolders.reversed().forEach(path -> path.toFile().delete());
  }

  private void warnOfUnreplaced(List<String> names) {
    if (!names.isEmpty()) {
      System.err.println(
          Text.format(
              "skymesh: warning: %s also holds %s of an earlier run, under names such as %s; the"
                  + " next run there deletes them",
              folder, Text.list(names, MAX_NAMED), RunFiles.earlierName(names.getFirst())));
    }
  }

  private void printLocations() {
    if (Files.exists(folder.resolve(REPORT))) {
      System.err.println(
          "skymesh: what was measured is in " + folder.resolve(REPORT) + ", marked incomplete");
    }
    if (!earlier.files().isEmpty()) {
      System.err.println(
          "skymesh: an earlier run's files are kept under names such as "
              + folder.resolve(earlier.files().getFirst()));
    }
  }
}
