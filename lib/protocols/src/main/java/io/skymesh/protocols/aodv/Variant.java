package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.DataPacket;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a protocol that is built on AODV may differ from it. This class is plain AODV. */
public class Variant {
  public static final int NOBODY = -1;

  protected final RouterContext node;

  /** Why a node has a packet that it cannot send on. */
  public enum Trouble {
    LINK_FAILURE,
    NO_ROUTE,
    EXPIRY,
    ROUTE_ERROR,
    RETRIES
  }

  public Variant(RouterContext node) {
    this.node = node;
  }

  protected Radio radioTo(int neighbour) {
    return node;
  }

  protected void broadcast(byte[] frame) {
    node.transmitControl(RouterContext.BROADCAST, frame);
  }

  /** Whether to take routes from the sender of the frame in hand. */
  protected boolean admits(int neighbour) {
    return true;
  }

  /** Takes a control frame that is not AODV's. */
  protected void onForeign(int from, byte[] frame) {}

  /**
   * Takes the extensions of a message, which describe a request's origin or a reply's destination.
   */
  protected void onExtensions(int subject, byte[] extensions) {}

  /** The extensions of a reply or hello that this node makes. */
  protected byte[] describe(int subject) {
    return new byte[0];
  }

  /**
   * The extensions of a request; {@code desperate} once one has gone unanswered by the whole
   * network.
   */
  protected byte[] request(boolean desperate) {
    return new byte[0];
  }

  /** The extensions with which to pass a request on; null to leave it. */
  protected byte @Nullable [] relay(byte[] extensions) {
    return extensions;
  }

  /** Whether a hello is to go out now; {@code needed} if AODV itself would send one. */
  protected boolean greets(boolean needed) {
    return needed;
  }

  /** How long to keep a packet that AODV would drop; 0 to drop it. */
  protected long holdNs() {
    return 0;
  }

  /** A packet has been kept. */
  protected void onKept(Trouble trouble) {}

  /** The neighbour to give a packet for which there is no route; or {@link #NOBODY}. */
  protected int handOver(DataPacket packet, List<Integer> neighbours) {
    return NOBODY;
  }
}
