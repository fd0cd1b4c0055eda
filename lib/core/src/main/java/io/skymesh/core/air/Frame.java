package io.skymesh.core.air;

/**
 * One transmission. Only {@code bytes} takes air time and suffers bit errors; nobody changes it
 * until the frame has reached its last receiver.
 *
 * @param to an address, or {@link #BROADCAST}
 * @param offeredNs when the sender saw what caused the frame; for measuring the host, not the model
 */
public record Frame(
    int radio, int from, int to, Kind kind, Trace trace, long offeredNs, byte[] bytes) {
  public static final int BROADCAST = 0xffff;

  /** The longest frame. */
  public static final int MAX_BYTES = 9_216;

  /** Which part of the receiving node a frame is for. */
  public enum Kind {
    POSITION,
    CONTROL,
    DATA,
    /**
     * Data whose {@code to} is its final destination. The channel chooses the next hop, and turns
     * the frame into {@link #DATA}.
     */
    GLOBAL_NEXT_HOP,
    /** A copy of another node's control frame. */
    OVERHEARD_CONTROL,
    /** A copy of another node's data frame. The packet itself goes to the addressee. */
    OVERHEARD_DATA,
    /** A control frame of the ground network, which no router sees. */
    GROUND_CONTROL,
    /** A broadcast or multicast packet that the nodes flood, and that no router sees. */
    GROUP,
    /** A broadcast or multicast packet that the routing protocol carries itself. */
    ROUTED_GROUP
  }

  /** Whether the frame has a copy of a broadcast or multicast packet, which is not data. */
  public boolean carriesGroupPacket() {
    return kind == Kind.GROUP || kind == Kind.ROUTED_GROUP;
  }

  public boolean carriesData() {
    return kind == Kind.DATA || kind == Kind.GLOBAL_NEXT_HOP;
  }

  /** The frame as its receiver gets it. */
  public Frame afterHop() {
    return carriesData() || carriesGroupPacket()
        ? new Frame(radio, from, to, kind, trace.afterHop(), offeredNs, bytes)
        : this;
  }

  /**
   * The frame after the host has delayed it in scenario time. That happens when the host is so late
   * with the frame that the model has moved on: a later frame has taken the transmitter, or the
   * link has changed.
   */
  public Frame slipped(long fromNs, long toNs) {
    return carriesData() && toNs > fromNs
        ? new Frame(radio, from, to, kind, trace.afterSlip(toNs - fromNs), offeredNs, bytes)
        : this;
  }

  /** The copy for a node that overhears this frame. */
  public Frame overheard() {
    if (kind == Kind.GROUND_CONTROL) {
      return this;
    }
    return new Frame(
        radio,
        from,
        to,
        carriesData() ? Kind.OVERHEARD_DATA : Kind.OVERHEARD_CONTROL,
        Trace.NONE,
        offeredNs,
        bytes);
  }

  /** An empty control frame between the same two nodes. */
  public Frame withoutPayload() {
    return new Frame(radio, from, to, Kind.CONTROL, Trace.NONE, offeredNs, new byte[0]);
  }

  public Frame offeredAt(long timeNs) {
    return new Frame(radio, from, to, kind, trace, timeNs, bytes);
  }

  /** The frame once the channel has chosen its next hop. */
  public Frame withNextHop(int nextHop) {
    return withNextHop(radio, nextHop);
  }

  /** The frame once the channel has chosen its next hop, and the radio that leads there. */
  public Frame withNextHop(int onRadio, int nextHop) {
    return new Frame(
        onRadio, from, nextHop, carriesData() ? Kind.DATA : kind, trace, offeredNs, bytes);
  }

  /** One receiver's copy of a broadcast. */
  public Frame addressedTo(int receiver) {
    return new Frame(radio, from, receiver, kind, trace, offeredNs, bytes);
  }
}
