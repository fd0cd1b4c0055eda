package io.skymesh.testkit;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;

/** A frame that a router has put on the air, as {@link TestNetwork#transmissions} lists it. */
public final class Transmission {
  private final long timeNs;
  private final int from;
  private final int to;
  private final boolean data;
  private final boolean onBackbone;
  private final boolean hadLink;
  private final byte[] bytes;

  Transmission(
      long timeNs,
      int from,
      int to,
      boolean data,
      boolean onBackbone,
      boolean hadLink,
      byte[] bytes) {
    this.timeNs = timeNs;
    this.from = from;
    this.to = to;
    this.data = data;
    this.onBackbone = onBackbone;
    this.hadLink = hadLink;
    this.bytes = bytes.clone();
  }

  /** When the frame was sent, in seconds of virtual time. */
  public double timeS() {
    return Nanos.toSeconds(timeNs);
  }

  /** The address of the node that sent the frame. */
  public int from() {
    return from;
  }

  /** The address of the next hop, or {@link RouterContext#BROADCAST}. */
  public int to() {
    return to;
  }

  /** Whether this is a data frame. Any other frame is a control frame. */
  public boolean isData() {
    return data;
  }

  /** Whether the frame was sent on the node's backbone radio. */
  public boolean onBackbone() {
    return onBackbone;
  }

  /**
   * Whether the next hop could hear the sender when the frame was sent. For a broadcast, whether
   * any node could.
   */
  public boolean hadLink() {
    return hadLink;
  }

  /** A copy of the frame's bytes, which a test may change and hand to a node. */
  public byte[] bytes() {
    return bytes.clone();
  }

  @Override
  public String toString() {
    return "%s frame of %s bytes from %s to %s at %s s"
        .formatted(
            data ? "data" : "control",
            bytes.length,
            from,
            to == RouterContext.BROADCAST ? "all" : to,
            timeS());
  }
}
