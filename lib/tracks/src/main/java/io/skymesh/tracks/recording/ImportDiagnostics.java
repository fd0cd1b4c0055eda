package io.skymesh.tracks.recording;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Counts and describes everything that an import left out or changed. */
public final class ImportDiagnostics {
  private static final int MAX_ROWS_SHOWN = 5;
  private static final int MAX_NOTES = 20;

  /** A file that has this many broken rows and no report is refused without reading the rest. */
  private static final int EARLY_CHECK_ROWS = 10_000;

  /** The things that are counted. */
  public enum Kind {
    BROKEN("broken row", "skipped"),
    WITHOUT_POSITION("row", "without a position skipped"),
    REPEATED("repeated report", "merged"),
    CONFLICTING("report", "replaced by a later one of the same id and time at another position"),
    JUMPS("impossible jump", "dropped"),
    SPLIT("flight", "split where its id moves impossibly far for good"),
    TOO_FAST("step", "kept although faster than the greatest speed, as nothing better is near"),
    ALTITUDE_FILLED("missing altitude", "filled in from the aircraft's other reports"),
    ALTITUDE_ASSUMED("report", "without any altitude to go by put at the default altitude"),
    NOT_RECKONED("flight", "not flown on, for want of a heading and speed"),
    FILTERED("id", "left out by the filters");

    private final String noun;
    private final String outcome;

    Kind(String noun, String outcome) {
      this.noun = noun;
      this.outcome = outcome;
    }
  }

  private final boolean strict;
  private final long[] counts = new long[Kind.values().length];
  private final List<String> brokenRows = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private long reports;
  private long reportsBeforeFile;
  private long brokenInFile;
  private String firstInFile = "";
  private long notesLeftOut;

  public ImportDiagnostics(boolean strict) {
    this.strict = strict;
  }

  public long count(Kind kind) {
    return counts[kind.ordinal()];
  }

  /** The number of rows that gave no report. */
  public long skipped() {
    return count(Kind.BROKEN) + count(Kind.WITHOUT_POSITION);
  }

  /** A line for each thing that the user should know. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      if (count(kind) > 0) {
        lines.add(Text.count(count(kind), kind.noun) + " " + kind.outcome);
        lines.addAll(kind == Kind.BROKEN ? brokenRows : List.of());
      }
    }
    lines.addAll(notes);
    if (notesLeftOut > 0) {
      lines.add("and " + Text.count(notesLeftOut, "further note"));
    }
    return lines;
  }

  public void add(Kind kind, long count) {
    counts[kind.ordinal()] += count;
  }

  public void note(String text) {
    if (notes.size() < MAX_NOTES) {
      notes.add(Text.printable(text));
    } else if (!notes.contains(text)) {
      notesLeftOut++;
    }
  }

  public void countReport() {
    reports++;
  }

  public void addBrokenRow(String where, String cause) {
    String text = Text.printable(where + ": " + cause);
    if (strict) {
      throw new BadInputException(text);
    }
    add(Kind.BROKEN, 1);
    if (brokenRows.size() < MAX_ROWS_SHOWN) {
      brokenRows.add(text);
    }
    firstInFile = brokenInFile++ == 0 ? text : firstInFile;
    if (brokenInFile % EARLY_CHECK_ROWS == 0 && reports == reportsBeforeFile) {
      endFile();
    }
  }

  /**
   * Refuses a file whose rows are mostly broken, because such a file is more likely misread than
   * damaged.
   */
  public void endFile() {
    long good = reports - reportsBeforeFile;
    if (brokenInFile > good && (good == 0 || brokenInFile > MAX_ROWS_SHOWN)) {
      throw new BadInputException(
          firstInFile
              + " ("
              + Text.count(brokenInFile, "row")
              + " could not be read, and "
              + good
              + " could)");
    }
    reportsBeforeFile = reports;
    brokenInFile = 0;
  }
}
