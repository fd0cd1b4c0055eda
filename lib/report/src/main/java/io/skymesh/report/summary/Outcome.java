package io.skymesh.report.summary;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What came of a run, as the report's page and the live map lead with it.
 *
 * @param remarks the gravest first
 */
public record Outcome(Level level, String headline, List<Remark> remarks) {
  /** How grave something is, from the worst. */
  public enum Level {
    FAILED,
    WARNING,
    MET,
    NOTE
  }

  /**
   * One thing that happened.
   *
   * @param atS the scenario time at which to look, if there is one
   * @param flow the id of the flow that the remark is about, if there is one
   */
  public record Remark(Level level, String text, @Nullable Double atS, @Nullable Integer flow) {
    Remark(Level level, String text) {
      this(level, text, null, null);
    }
  }
}
