package io.skymesh.core.air;

import io.skymesh.core.DropReason;

/** A message between a node and the channel emulator. */
public sealed interface AirMessage {
  /** The target of a terminal that points at nobody. */
  int NOBODY = 0xffff;

  /** Whether a data packet would be lost with this message. */
  default boolean carriesData() {
    return false;
  }

  /** From a node. */
  sealed interface Uplink extends AirMessage {
    /** Every shard knows all pointing. Other messages are for the sender's own shard. */
    default boolean forAllShards() {
      return this instanceof Point;
    }
  }

  /** To a node. */
  sealed interface Downlink extends AirMessage {
    /** When the model has it arrive. */
    long dueNs();
  }

  /** Ties a node's address to its socket, with the key that the controller gave it. */
  record Attach(long key) implements AirMessage {}

  /** Answers {@link Attach}, and says which way it came. */
  record Attached(boolean byMulticast) implements AirMessage {}

  /**
   * Tells a daemon's socket the time, when that is elastic.
   *
   * @param messages how many {@link Downlink}s follow it
   * @param clockNs the controller's clock when it was {@code timeNs}
   * @param untilNs time runs at real speed at least up to here
   * @param limitNs time does not pass this before the grant is answered
   */
  record Grant(int number, int messages, long timeNs, long clockNs, long untilNs, long limitNs)
      implements AirMessage {}

  /**
   * Says that a socket's daemons have done all up to a {@link Grant}, and what comes next.
   *
   * @param number counts these messages, so that one that is overtaken can be told
   * @param nextNs their next timer, for which they need a grant
   * @param urgentNs the next whose lateness could delay a frame
   * @param briefedUntilNs they cannot go past this time until the controller tells them more
   * @param apps whether a real application has sent something since the last such message
   * @param asks whether input from outside the run waits for a grant, to learn its time
   */
  record Done(
      int number,
      int grant,
      long nextNs,
      long urgentNs,
      long briefedUntilNs,
      boolean apps,
      boolean asks)
      implements AirMessage {}

  /**
   * Tells another shard of the emulator the time, when that is elastic.
   *
   * @param limitNs no shard is to pass this
   * @param appsUntilNs up to when real applications count as having traffic in the mesh
   */
  record Bound(long timeNs, long limitNs, long appsUntilNs) implements AirMessage {}

  /**
   * Offers a frame to a transmitter.
   *
   * @param atNs the modelled time of whatever caused the frame, so that the host's delays do not
   *     add up from hop to hop
   */
  record Transmit(long atNs, Frame frame) implements Uplink {
    @Override
    public boolean carriesData() {
      return frame.carriesData();
    }
  }

  /**
   * Commands all terminals of a radio, ahead of time.
   *
   * @param targets an address or {@link #NOBODY} for each terminal
   * @param linksVersion of the last {@link Links} heard, so that a lost one is repeated
   */
  record Point(long effectiveNs, int radio, int[] targets, int linksVersion) implements Uplink {}

  /** Tells of packets that applications have sent to a node, so that paths can be counted. */
  record Sent(long atNs, int to, int packets) implements Uplink {}

  /**
   * A frame that was heard. Its strength is NaN on a directional radio, and for a position report.
   */
  record Receive(long dueNs, Frame frame, float signalDbm) implements Downlink {
    public Receive(long dueNs, Frame frame) {
      this(dueNs, frame, Float.NaN);
    }

    @Override
    public boolean carriesData() {
      return frame.carriesData();
    }
  }

  /** A node's own frame, which no locked terminal could send, or which was never acknowledged. */
  record Returned(long dueNs, Frame frame, DropReason cause) implements Downlink {
    public Returned(long dueNs, Frame frame) {
      this(dueNs, frame, DropReason.NO_LINK);
    }

    @Override
    public boolean carriesData() {
      return frame.carriesData();
    }
  }

  /** All the peers that a radio's terminals are now locked to. */
  record Links(long dueNs, int radio, int[] peers, int version) implements Downlink {}
}
