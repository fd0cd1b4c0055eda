package io.skymesh.report.summary;

/**
 * Why a run did not reach its end.
 *
 * @param interrupted whether the user ended it; otherwise it failed
 */
public record EarlyEnd(boolean interrupted, String cause) {
  public static final EarlyEnd INTERRUPTED = new EarlyEnd(true, "");
}
