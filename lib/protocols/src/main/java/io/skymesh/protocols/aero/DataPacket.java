package io.skymesh.protocols.aero;

import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.protocols.aerotp.Segment;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.wire.Crc;
import java.util.Arrays;

/**
 * A data packet while one node holds it. AeroNP's header replaces the IP header of an AeroTP
 * segment. Any other IP packet is carried whole, because its id, fragment fields and TTL would
 * otherwise be lost.
 *
 * @param from the neighbour that the packet came from, or this node
 * @param spread chooses among the next hops that make progress; 0 is the best
 */
record DataPacket(NpHeader header, Packet payload, int from, long arrivedNs, int spread) {
  /** Wraps a packet that starts at this node. */
  static DataPacket of(
      RouterContext node, int addressee, boolean toStation, Packet packet, int spread) {
    byte[] bytes = packet.bytes();
    int ipAt = bytes.length - packet.trace().packetBytes();
    boolean isIp = MeshAddress.isPacket(bytes, ipAt);
    int tos = isIp ? bytes[ipAt + 1] & 0xff : trafficClass(bytes, ipAt);
    boolean translated = isIp && ipAt == 0 && Segment.isIn(bytes);
    byte[] carried =
        translated ? Arrays.copyOfRange(bytes, Ipv4.headerBytes(bytes), bytes.length) : bytes;
    NpHeader header =
        new NpHeader(
            NpHeader.priorityOf(tos >> 2),
            translated ? Segment.PROTOCOL : NpHeader.IP,
            tos,
            node.address(),
            toStation ? NpHeader.ANY_STATION : addressee,
            NpHeader.deviceOf(node.address()),
            NpHeader.deviceOf(addressee),
            node.hopLimit(),
            Crc.of(carried, carried.length),
            false,
            false,
            null);
    return new DataPacket(header, packet.withBytes(carried), node.address(), node.nowNs(), spread);
  }

  /** That of the IPv6 packet at an offset, or 0 if there is none. */
  private static int trafficClass(byte[] bytes, int at) {
    return at >= 0 && at + 1 < bytes.length && bytes[at] >> 4 == 6
        ? Ipv4.word(bytes, at) >> 4 & 0xff
        : 0;
  }

  DataPacket with(NpHeader other) {
    return new DataPacket(other, payload, from, arrivedNs, spread);
  }

  /** Restores the IP packet that the source sent. */
  Packet unpack() {
    if (header.protocol() == NpHeader.IP) {
      return payload;
    }
    int network = MeshAddress.of(0) & ~0xffff;
    byte[] packet =
        Ipv4.start(
            network | header.sourceDevice(),
            network | header.destinationDevice(),
            header.protocol(),
            0,
            payload.bytes().length);
    Ipv4.payload(packet).put(payload.bytes());
    Ipv4.setTos(packet, header.tos());
    return payload.withBytes(packet);
  }
}
