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
 * @param sourceDevice with {@code destinationDevice}, the low 16 bits of an IP address. In a
 *     group's packet the latter numbers it
 * @param corrupted whether any node has found it damaged
 * @param relayed whether a relay node has had it
 * @param target where its destination is
 */
record Envelope(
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
  /** A whole IP packet, by the number of IP in IP. */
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

  /** Of a beacon or an update, which goes one hop. */
  static Envelope control(int source, int to, byte[] message) {
    return new Envelope(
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

  /** The node whose device it is for. */
  int addressee() {
    return destination == ANY_STATION ? destinationDevice - deviceOf(0) : destination;
  }

  Envelope onward(int hops, boolean byRelay, @Nullable Motion where) {
    return new Envelope(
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

  Envelope markCorrupted() {
    return new Envelope(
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
