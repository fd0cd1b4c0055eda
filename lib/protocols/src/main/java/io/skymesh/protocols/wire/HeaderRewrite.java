package io.skymesh.protocols.wire;

import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;

/** Gives a packet a new header, without copying its payload if the node allows that. */
public final class HeaderRewrite {
  private HeaderRewrite() {}

  /**
   * Bytes that have room for a header, and then the packet's payload.
   *
   * @param payloadAt where the payload begins in the packet's bytes
   */
  public static byte[] start(RouterContext node, Packet packet, int payloadAt, int headerBytes) {
    byte[] old = packet.bytes();
    byte[] bytes = old;
    if (payloadAt != headerBytes || !node.mayOverwriteFrame()) {
      bytes = new byte[headerBytes + old.length - payloadAt];
      System.arraycopy(old, payloadAt, bytes, headerBytes, old.length - payloadAt);
    }
    return bytes;
  }
}
