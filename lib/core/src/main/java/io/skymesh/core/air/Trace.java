package io.skymesh.core.air;

/**
 * The testbed's own label on a data packet. It travels beside the frame and not in it, so it takes
 * no air time, and measurements do not depend on what a protocol puts in its header.
 *
 * @param flow for a broadcast or multicast packet, the address of its source
 * @param packetBytes the length of the IP packet, by which captures find it at the end of a frame
 * @param hops how many transmissions have carried the packet so far
 * @param slipNs how much of its modelled time it lost because the host was late with it
 */
public record Trace(int flow, long sentNs, int packetBytes, int hops, long slipNs) {
  /** The label of a frame that carries no data. */
  public static final Trace NONE = new Trace(-1, 0, 0, 0, 0);

  public Trace afterHop() {
    return new Trace(flow, sentNs, packetBytes, hops + 1, slipNs);
  }

  public Trace afterSlip(long byNs) {
    return new Trace(flow, sentNs, packetBytes, hops, slipNs + byNs);
  }

  /** The label of the first piece of a packet that the source's kernel has cut up. */
  public Trace withPacketBytes(int bytes) {
    return new Trace(flow, sentNs, bytes, hops, slipNs);
  }

  /** Whether the IP packet at the end of some bytes has a DSCP of 32 (CS4) or more. */
  public boolean isUrgent(byte[] bytes) {
    int at = bytes.length - packetBytes;
    return MeshAddress.isPacket(bytes, at)
        ? (bytes[at + 1] & 0x80) != 0
        : Ipv6.isPacket(bytes, at) && (bytes[at] & 0x08) != 0;
  }
}
