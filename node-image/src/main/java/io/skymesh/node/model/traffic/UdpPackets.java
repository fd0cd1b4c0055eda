package io.skymesh.node.model.traffic;

import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.scenario.Flow;

/** Builds the IPv4 and UDP packets of a scenario's flows. */
final class UdpPackets {
  private static final int HEADER_BYTES = 8;
  private static final short DISCARD_PORT = 9;
  private static final int FIRST_SOURCE_PORT = 49_152;

  private UdpPackets() {}

  /** A packet whose payload is zeros. IPv4 allows a UDP checksum of 0, which means none. */
  static byte[] of(Flow flow, int destinationIp, long number, int payloadBytes) {
    int length = HEADER_BYTES + payloadBytes;
    byte[] packet =
        Ipv4.start(MeshAddress.of(flow.from()), destinationIp, Ipv4.UDP, (int) number, length);
    Ipv4.payload(packet)
        .putShort((short) (FIRST_SOURCE_PORT | flow.id()))
        .putShort(DISCARD_PORT)
        .putShort((short) length);
    Ipv4.setTos(packet, flow.traffic().dscp() << 2);
    return packet;
  }
}
