package io.skymesh.api.traffic;

import org.jspecify.annotations.Nullable;

/**
 * The packets of one flow, in order of time. A source may go on for ever, because Skymesh stops
 * asking when the flow stops. One thread uses a source.
 *
 * <p>A source that breaks one of the limits given here ends the run with an error.
 */
@FunctionalInterface
public interface PacketSource {
  /** The largest payload in any scenario. {@link FlowContext#maxPayloadBytes} can be lower. */
  int MAX_PAYLOAD_BYTES = 9_000;

  /** The highest packet rate that a flow can sustain. */
  int MAX_PACKETS_PER_S = 2_000_000;

  /** How many packets a flow can get ahead of {@link #MAX_PACKETS_PER_S}, in a burst. */
  int MAX_BURST_PACKETS = 10_000;

  /**
   * The next packet, or null if the flow has no more. Its time must not be before that of the
   * previous packet, but may be the same.
   */
  @Nullable Departure next();

  /**
   * Passes over packets that are due before an offset, so that a restarted node can resume at once.
   * This is optional: Skymesh discards whatever early packets remain by calling {@link #next}. The
   * packets that follow must be the same either way.
   *
   * @return how many packets were passed over
   */
  default long skipBefore(long offsetNs) {
    return 0;
  }
}
