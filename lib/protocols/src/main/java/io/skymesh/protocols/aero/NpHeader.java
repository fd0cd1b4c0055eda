package io.skymesh.protocols.aero;

import io.skymesh.core.air.MeshAddress;
import io.skymesh.protocols.wire.Crc;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an AeroNP header that stay with a packet from hop to hop.
 *
 * @param priority 0 to 3, of which 3 is the highest
 * @param tos the DSCP and ECN of the IP header
 * @param destination a node, {@link #ANY_STATION}, or {@link #GROUPS} plus a group
 * @param sourceDevice the low 16 bits of the source's IP address
 * @param destinationDevice the same of the destination, or the sequence number of a group's packet
 * @param corrupted whether any node has found the packet damaged
 * @param relayed whether the packet has passed a relay node
 * @param target the position and velocity of the destination
 */
record NpHeader(
    int priority,
    int protocol,
    int tos,
    int source,
    int destination,
    int sourceDevice,
    int destinationDevice,
    int hopsLeft,
    int payloadCrc,
    boolean corrupted,
    boolean relayed,
    @Nullable Motion target) {
  /** The protocol number of IP in IP, which marks a payload that is a whole IP packet. */
  static final int IP = 4;

  static final int AERO_RP = 251;
  static final int PRIORITIES = 4;
  static final int ANY_STATION = 0xfeff;
  static final int GROUPS = 0xff00;

  static int priorityOf(int dscp) {
    return dscp / 16;
  }

  static int deviceOf(int node) {
    return MeshAddress.of(node) & 0xffff;
  }

  /** The header of a beacon or an update, which travels one hop. */
  static NpHeader control(int source, int to, byte[] message) {
    return new NpHeader(
        PRIORITIES - 1,
        AERO_RP,
        0,
        source,
        to,
        0,
        0,
        1,
        Crc.of(message, message.length),
        false,
        false,
        null);
  }

  /** The node that the packet is for, also when any ground station may take it from the air. */
  int addressee() {
    return destination == ANY_STATION ? destinationDevice - deviceOf(0) : destination;
  }

  NpHeader onward(int hops, boolean byRelay, @Nullable Motion where) {
    return new NpHeader(
        priority,
        protocol,
        tos,
        source,
        destination,
        sourceDevice,
        destinationDevice,
        hopsLeft - hops,
        payloadCrc,
        corrupted,
        relayed || byRelay,
        where);
  }

  /** The header for another stage of the way to the same addressee. */
  NpHeader toward(int stageEnd) {
    return new NpHeader(
        priority,
        protocol,
        tos,
        source,
        stageEnd,
        sourceDevice,
        destinationDevice,
        hopsLeft,
        payloadCrc,
        corrupted,
        relayed,
        target);
  }

  NpHeader markCorrupted() {
    return new NpHeader(
        priority,
        protocol,
        tos,
        source,
        destination,
        sourceDevice,
        destinationDevice,
        hopsLeft,
        payloadCrc,
        true,
        relayed,
        target);
  }
}
