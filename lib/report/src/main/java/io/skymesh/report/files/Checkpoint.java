package io.skymesh.report.files;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Keeps what has been measured so far on disk as {@code report.json}, so that even a kill leaves
 * it. An earlier run's report waits beside it until this run's is whole.
 */
public final class Checkpoint {
  private final Path report;
  private final Path earlier;
  private boolean saved;
  private boolean movedAside;
  private boolean warned;

  public Checkpoint(Path folder) {
    report = folder.resolve("report.json");
    earlier = folder.resolve("report.earlier.json");
  }

  /** A full disk may have room again by the end, so it does not stop the run. */
  public void save(Report soFar) {
    try (FileSet files = new FileSet()) {
      files.write(report, Json.pretty(soFar));
      if (!saved && !isIncomplete()) {
        movedAside = report.toFile().renameTo(earlier.toFile());
      }
      files.commit();
      saved = true;
    } catch (RunFailedException e) {
      if (!warned) {
        System.err.println("skymesh: warning: " + e.getMessage());
      }
      warned = true;
    }
  }

  private boolean isIncomplete() {
    try {
      return Json.read(Files.readAllBytes(report), JsonNode.class).path("incomplete").asBoolean();
    } catch (IOException _) {
      return false;
    }
  }

  /** The whole report has replaced it. */
  public void superseded() {
    if (saved) {
      earlier.toFile().delete();
    }
    saved = false;
  }

  /** Leaves the folder as it was. */
  public void withdraw() {
    if (saved && !(movedAside && earlier.toFile().renameTo(report.toFile()))) {
      report.toFile().delete();
    }
    saved = false;
  }

  /** If the results cannot be written, an earlier run's stay together. */
  public void yieldToEarlier() {
    if (movedAside) {
      withdraw();
    }
  }

  public void mention() {
    if (saved) {
      System.err.println(
          "skymesh: what was measured is in "
              + report
              + ", marked incomplete"
              + (movedAside ? "; the earlier report is now " + earlier.getFileName() : ""));
    }
  }
}
