package io.skymesh.protocols.routing;

import io.skymesh.core.air.Trace;

/**
 * A data packet on its way.
 *
 * @param bytes shared with others, and so never changed in place unless {@link
 *     RouterContext#mayOverwriteFrame}
 * @param trace the testbed's label, which a protocol passes on and does not read
 */
public record Packet(byte[] bytes, Trace trace) {
  /** The same packet with a header added, changed or removed. */
  public Packet withBytes(byte[] newBytes) {
    return new Packet(newBytes, trace);
  }
}
