package io.skymesh.report.files;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Keeps what has been measured so far on disk as {@code report.json}, so that a killed run still
 * leaves a report. An earlier run's report is kept under another name until the new one is
 * complete.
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

  /** A failure to write only warns, because a full disk may have room again by the end. */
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

  /** Deletes the earlier report, once the complete report has replaced the checkpoint. */
  public void markSuperseded() {
    if (saved) {
      earlier.toFile().delete();
    }
    saved = false;
  }

  /** Removes the checkpoint and restores the earlier report, if there was one. */
  public void withdraw() {
    if (saved && !(movedAside && earlier.toFile().renameTo(report.toFile()))) {
      report.toFile().delete();
    }
    saved = false;
  }

  /** Restores the earlier report, so that it matches the earlier run's other files. */
  public void restoreEarlier() {
    if (movedAside) {
      withdraw();
    }
  }

  /** Tells the user where the incomplete report is. */
  public void printLocation() {
    if (saved) {
      System.err.println(
          "skymesh: what was measured is in "
              + report
              + ", marked incomplete"
              + (movedAside ? "; the earlier report is now " + earlier.getFileName() : ""));
    }
  }
}
