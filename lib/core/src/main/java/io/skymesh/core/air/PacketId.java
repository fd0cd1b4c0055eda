package io.skymesh.core.air;

/**
 * Identifies a packet across all its hops and copies. A source gives no two packets of a flow the
 * same time.
 */
public record PacketId(int flow, long sentNs) {
  public static PacketId of(Trace trace) {
    return new PacketId(trace.flow(), trace.sentNs());
  }
}
