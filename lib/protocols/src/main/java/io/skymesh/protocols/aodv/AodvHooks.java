package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.DataPacket;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The points at which a protocol that is built on AODV can change its behaviour. This base class
 * gives plain AODV.
 */
public class AodvHooks {
  public static final int NO_NODE = -1;

  protected final RouterContext node;

  /** Why a node has no route for a packet. */
  public enum RouteFailure {
    LINK_FAILURE,
    NO_ROUTE,
    EXPIRY,
    ROUTE_ERROR,
    RETRIES
  }

  public AodvHooks(RouterContext node) {
    this.node = node;
  }

  protected Radio radioTo(int neighbour) {
    return node;
  }

  protected void broadcast(byte[] frame) {
    node.transmitControl(RouterContext.BROADCAST, frame);
  }

  /** Whether to learn routes from the sender of the frame that is being handled. */
  protected boolean acceptsRoutesFrom(int neighbour) {
    return true;
  }

  /** Handles a control frame that is not an AODV message. */
  protected void onUnknownFrame(int from, byte[] frame) {}

  /**
   * Handles the extensions of a message. They describe the originator of a request, or the
   * destination of a reply.
   */
  protected void onExtensions(int subject, byte[] extensions) {}

  /** The extensions for a reply or hello that this node originates about a node. */
  protected byte[] replyExtensions(int subject) {
    return new byte[0];
  }

  /**
   * The extensions for a request that this node originates.
   *
   * @param afterFailedFlood whether a network-wide request for the destination has gone unanswered
   */
  protected byte[] requestExtensions(boolean afterFailedFlood) {
    return new byte[0];
  }

  /**
   * The extensions with which to forward a request, or null if the request is not to be forwarded.
   */
  protected byte @Nullable [] forwardedExtensions(byte[] extensions) {
    return extensions;
  }

  /**
   * Whether to send a hello now.
   *
   * @param needed whether plain AODV would send one
   */
  protected boolean shouldSendHello(boolean needed) {
    return needed;
  }

  /** How long to buffer a packet that AODV would drop. With 0, the packet is dropped. */
  protected long holdNs() {
    return 0;
  }

  /** Notes that a packet which AODV would drop has been buffered or handed over. */
  protected void onBuffered(RouteFailure failure) {}

  /** The neighbour to which to hand a packet that has no route, or {@link #NO_NODE}. */
  protected int handOver(DataPacket packet, List<Integer> neighbours) {
    return NO_NODE;
  }
}
