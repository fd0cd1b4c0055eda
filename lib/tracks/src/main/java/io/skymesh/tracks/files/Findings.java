package io.skymesh.tracks.files;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What reading and cleaning left out or changed. Nothing is left out without being counted here.
 */
public final class Findings {
  private static final int MAX_SHOWN = 5;
  private static final int MAX_NOTES = 20;
  private static final int HOPELESS_ROWS = 10_000;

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
    private final String fate;

    Kind(String noun, String fate) {
      this.noun = noun;
      this.fate = fate;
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

  Findings(boolean strict) {
    this.strict = strict;
  }

  public long count(Kind kind) {
    return counts[kind.ordinal()];
  }

  /** Rows that gave no report. */
  public long skipped() {
    return count(Kind.BROKEN) + count(Kind.WITHOUT_POSITION);
  }

  /** A line for each thing that the user should know. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      if (count(kind) > 0) {
        lines.add(Text.count(count(kind), kind.noun) + " " + kind.fate);
        lines.addAll(kind == Kind.BROKEN ? brokenRows : List.of());
      }
    }
    lines.addAll(notes);
    if (notesLeftOut > 0) {
      lines.add("and " + Text.count(notesLeftOut, "further note"));
    }
    return lines;
  }

  void add(Kind kind, long count) {
    counts[kind.ordinal()] += count;
  }

  void note(String text) {
    if (notes.size() < MAX_NOTES) {
      notes.add(Text.printable(text));
    } else if (!notes.contains(text)) {
      notesLeftOut++;
    }
  }

  void countReport() {
    reports++;
  }

  void broken(String where, String cause) {
    String text = Text.printable(where + ": " + cause);
    if (strict) {
      throw new BadInputException(text);
    }
    add(Kind.BROKEN, 1);
    if (brokenRows.size() < MAX_SHOWN) {
      brokenRows.add(text);
    }
    firstInFile = brokenInFile++ == 0 ? text : firstInFile;
    if (brokenInFile % HOPELESS_ROWS == 0 && reports == reportsBeforeFile) {
      endFile();
    }
  }

  /** Refuses a file that is mostly broken: it is more likely misread than damaged. */
  void endFile() {
    long good = reports - reportsBeforeFile;
    if (brokenInFile > good && (good == 0 || brokenInFile > MAX_SHOWN)) {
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
