package io.skymesh.core.scenario;

import org.jspecify.annotations.Nullable;

/**
 * What only an omni radio has. With neither {@code csma} nor {@code tdma}, its senders do not
 * contend.
 *
 * @param priorities whether its queue serves control frames first, and then urgent packets
 * @param overhear whether all in reach get a frame that is for one of them
 */
public record OmniSpec(
    @Nullable Csma csma,
    @Nullable Tdma tdma,
    boolean priorities,
    boolean overhear,
    @Nullable LinkBudget budget) {
  public static final OmniSpec PLAIN = new OmniSpec(null, null, false, false, null);

  /** A time that the channel works out from the radio's longest range, or from its rate. */
  public static final long AUTO = -1;

  /** Carrier sense with backoff. The windows are the greatest draws, in slots. */
  public record Csma(
      long slotNs, long sifsNs, long preambleNs, int cwMin, int cwMax, int retries) {}

  /** Fixed turns. The guard time follows each slot. */
  public record Tdma(long slotNs, long guardNs) {}

  /** Whether one sender's frames can harm or hold up another's. */
  public boolean contended() {
    return csma != null || tdma != null;
  }
}
