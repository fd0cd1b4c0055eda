package io.skymesh.protocols.aero;

import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.protocols.aerotp.Segment;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.wire.Crc;
import java.util.Arrays;

/**
 * A data packet at one node. AeroNP's header stands in for the IP header of an AeroTP segment. Any
 * other IP packet rides whole, as its id, fragment fields and TTL would be lost.
 *
 * @param from the neighbour that it came from, or this node
 * @param spread picks among the next hops that make progress; 0 is the best
 */
record Cargo(Envelope envelope, Packet payload, int from, long arrivedNs, int spread) {
  /** Takes a packet of this node's own. */
  static Cargo of(RouterContext node, int addressee, boolean toStation, Packet packet, int spread) {
    byte[] bytes = packet.bytes();
    int ipAt = bytes.length - packet.trace().packetBytes();
    boolean isIp = MeshAddress.isPacket(bytes, ipAt);
    int tos = isIp ? bytes[ipAt + 1] & 0xff : 0;
    boolean translated = isIp && ipAt == 0 && Ipv4.protocol(bytes) == Segment.PROTOCOL;
    byte[] carried =
        translated ? Arrays.copyOfRange(bytes, Ipv4.headerBytes(bytes), bytes.length) : bytes;
    Envelope envelope =
        new Envelope(
            Envelope.priorityOf(tos >> 2),
            translated ? Segment.PROTOCOL : Envelope.IP,
            tos,
            node.address(),
            toStation ? Envelope.ANY_STATION : addressee,
            Envelope.deviceOf(node.address()),
            Envelope.deviceOf(addressee),
            node.hopLimit(),
            Crc.of(carried, carried.length),
            false,
            false,
            null);
    return new Cargo(envelope, packet.withBytes(carried), node.address(), node.nowNs(), spread);
  }

  Cargo with(Envelope other) {
    return new Cargo(other, payload, from, arrivedNs, spread);
  }

  /** The IP packet again. */
  Packet unpack() {
    if (envelope.protocol() == Envelope.IP) {
      return payload;
    }
    int network = MeshAddress.of(0) & ~0xffff;
    byte[] packet =
        Ipv4.start(
            network | envelope.sourceDevice(),
            network | envelope.destinationDevice(),
            envelope.protocol(),
            0,
            payload.bytes().length);
    Ipv4.payload(packet).put(payload.bytes());
    Ipv4.setTos(packet, envelope.tos());
    return payload.withBytes(packet);
  }
}
