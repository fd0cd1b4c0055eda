package io.skymesh.runtime.results;

import static io.skymesh.runtime.results.RunFiles.REPORT;
import static io.skymesh.runtime.results.RunFiles.SCENARIO;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Keeps an earlier run's files under other names, until a later run in the folder is complete. The
 * run that is kept is the last complete one or, if there is none, the last one with a report.
 *
 * <p>The process may be killed between any two renames. A run writes its report last, and the
 * report is the first file to be set aside and the last to be put back. So a file that is no newer
 * than the kept report belongs to the kept run, whichever name it has.
 */
final class EarlierRun {
  private final Path folder;
  private final EarlierTracks tracks;

  EarlierRun(Path folder) {
    this.folder = folder;
    tracks = new EarlierTracks(folder);
  }

  /** Leaves no file of a run under its usual name. */
  void setAside() {
    try {
      List<String> current = RunFiles.current(folder);
      boolean replaces =
          !Files.exists(kept(REPORT))
              || isComplete(folder.resolve(REPORT))
              || (current.contains(REPORT) && !isComplete(kept(REPORT)));
      if (replaces) {
        delete(RunFiles.earlier(folder));
      }
      for (String name : sorted(current).reversed()) {
        if (replaces || belongsToKeptRun(name)) {
          move(folder.resolve(name), kept(name));
        } else {
          Files.delete(folder.resolve(name));
        }
      }
      tracks.keep(kept(SCENARIO));
    } catch (IOException e) {
      throw new RunFailedException("cannot set aside the earlier results in " + folder, e);
    }
  }

  private boolean belongsToKeptRun(String name) {
    return !Files.exists(kept(name))
        && folder.resolve(name).toFile().lastModified() <= kept(REPORT).toFile().lastModified();
  }

  /** Deletes the files under the usual names, and gives those names back to the kept run. */
  void restore() {
    try {
      for (String name : RunFiles.current(folder)) {
        Files.delete(folder.resolve(name));
      }
      tracks.restore(kept(SCENARIO));
      for (String name : sorted(RunFiles.earlier(folder))) {
        move(kept(name), folder.resolve(name));
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot put back the earlier results in " + folder, e);
    }
  }

  /**
   * Deletes the kept files that a complete run has replaced.
   *
   * @return the usual names of the others, such as captures if the later run took none
   */
  List<String> deleteReplaced() {
    Set<String> written =
        RunFiles.current(folder).stream().map(RunFiles::entry).collect(Collectors.toSet());
    delete(
        RunFiles.earlier(folder).stream()
            .filter(name -> written.contains(RunFiles.entry(name)))
            .toList());
    return RunFiles.earlier(folder);
  }

  /** The names of the kept files, the report first. */
  List<String> files() {
    return sorted(RunFiles.earlier(folder)).reversed().stream().map(RunFiles::earlierName).toList();
  }

  /** Whether the file is the report of a run that reached its end. */
  static boolean isComplete(Path report) {
    try {
      return !Json.read(Files.readAllBytes(report), JsonNode.class).path("incomplete").asBoolean();
    } catch (IOException _) {
      return false;
    }
  }

  private void delete(List<String> names) {
    sorted(names).forEach(name -> kept(name).toFile().delete());
    if (!Files.exists(kept(SCENARIO))) {
      tracks.delete();
    }
    kept("apps").toFile().delete();
  }

  private void move(Path from, Path to) throws IOException {
    Path subfolder = from.getParent();
    to.toAbsolutePath().toFile().getParentFile().mkdirs();
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    if (subfolder != null && !subfolder.equals(folder)) {
      // This succeeds only once the subfolder is empty.
      subfolder.toFile().delete();
    }
  }

  private Path kept(String name) {
    return folder.resolve(RunFiles.earlierName(name));
  }

  /** Puts the report last. */
  private static List<String> sorted(List<String> names) {
    return names.stream().sorted(Comparator.comparing(REPORT::equals)).toList();
  }
}
