package io.skymesh.core;

import java.util.Locale;

/**
 * Every way in which a packet can be lost. The report, the metrics and the docs use these names.
 */
public enum DropReason {
  OUT_OF_RANGE,
  BELOW_HORIZON,
  BIT_ERROR,
  QUEUE_FULL,
  NODE_DOWN,
  NO_LINK,
  NO_LOCATION,
  NO_ROUTE,
  HOP_LIMIT,
  MALFORMED,
  COLLISION,
  LINK_CUT,
  JAMMED,
  OUTAGE,
  TOO_LONG,
  BUFFER_FULL,
  /** The only reason that is the host's doing and not the model's. */
  HOST_DROP;

  /** The public name, such as {@code out_of_range}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
