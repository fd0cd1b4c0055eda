package io.skymesh.protocols.wire;

import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import java.nio.ByteBuffer;

/**
 * Gives a packet a new header without copying its payload, where that is safe. The copy took a
 * quarter of the time of a hop in {@code sim}.
 */
public final class HeaderRewrite {
  private HeaderRewrite() {}

  /** Marks a routing protocol whose routers keep no frame that they have sent or received. */
  public interface KeepsNoFrames {}

  /** A {@link RouterContext} that knows who else may hold the bytes of a frame. */
  public interface Ownership {
    /** Whether the router is being handed a frame whose bytes nothing else holds. */
    boolean isHandingOverExclusively();
  }

  /**
   * A buffer with room for a header at its position, which the packet's payload follows.
   *
   * @param payloadAt where the payload begins in the packet's bytes
   */
  public static ByteBuffer start(
      RouterContext node, Packet packet, int payloadAt, int headerBytes) {
    byte[] old = packet.bytes();
    byte[] bytes = old;
    if (payloadAt != headerBytes
        || !(node instanceof Ownership owner && owner.isHandingOverExclusively())) {
      bytes = new byte[headerBytes + old.length - payloadAt];
      System.arraycopy(old, payloadAt, bytes, headerBytes, old.length - payloadAt);
    }
    return ByteBuffer.wrap(bytes);
  }
}
