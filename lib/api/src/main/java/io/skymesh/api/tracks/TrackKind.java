package io.skymesh.api.tracks;

import io.skymesh.core.time.Nanos;

/** Where a track comes from, which decides how it is cleaned and what a gap in it means. */
public enum TrackKind {
  /** A surveillance feed, in which ids come and go. A short gap ends a flight. */
  FEED(2 * Nanos.MINUTE),
  /** The log of one flight. A gap is a hole in the coverage, unless it is very long. */
  ONE_FLIGHT(60 * Nanos.MINUTE),
  /**
   * The exact output of a model or a plan, whose times count from 0. No report is dropped as a
   * jump, and the node stays at its last position for the rest of the run.
   */
  MODEL(Long.MAX_VALUE);

  private final long maxGapNs;

  TrackKind(long maxGapNs) {
    this.maxGapNs = maxGapNs;
  }

  /** The longest time without a report within one flight, unless the user sets {@code gap}. */
  public long maxGapNs() {
    return maxGapNs;
  }
}
