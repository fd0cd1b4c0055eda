package io.skymesh.scenario;

/**
 * A figure of the report that {@code expect} can set limits for. The report declares the figures,
 * and hands them to the loader in this form.
 */
public interface ExpectableFigure {
  /** The narrowest {@link Selection} for which a figure has a value. */
  enum Extent {
    /** Only the whole run, with its warm-up. */
    RUN,
    /** Any span of time, for all flows together. */
    SPAN,
    /** Any flows, in any span of time. */
    FLOW
  }

  Extent extent();

  /** The figure's key in {@code expect}. */
  String key();

  /** What the figure measures, in a few words. */
  String title();

  /** Whether a bare number in {@code expect} is a lower limit. Otherwise it is an upper limit. */
  boolean moreIsBetter();

  /** The lowest value that the figure can have. */
  double min();

  /** The highest value that the figure can have. */
  double max();
}
