package io.skymesh.core.events;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import org.jspecify.annotations.Nullable;

/**
 * Takes the events of a run from the roles that see them.
 *
 * <pre>
 * node     sent, ended, held       always
 * node     response, group         always
 * channel  path, ended, held       always
 * both     ground                  with a ground network or a fallback
 * channel  hop                     for the packets of a PathSampler, or all with run --events
 * channel  link                    only with run --events
 * controller  node, flow, progress, end  only with run --events
 * </pre>
 *
 * <p>The events of one role come in its own order. In real time there is no order between roles, so
 * the end of a packet can come before its start. A packet is known by its {@link
 * io.skymesh.core.air.PacketId}.
 */
public interface EventListener {
  /** Ignores every event. */
  EventListener NONE = new EventListener() {};

  /** A source has sent a packet. */
  default void onSent(Trace packet) {}

  /**
   * A node has answered the request that was sent at a time. The packets of the response have the
   * times from that of the first on, 1 ns apart.
   */
  default void onResponse(int flow, long firstSentNs, long requestSentNs) {}

  /** Whether a path joined the ends of a flow. That holds until the flow's next such event. */
  default void onPath(int flow, long timeNs, boolean exists) {}

  /** A packet has been dropped at a node, or delivered there if the reason is null. */
  default void onEnded(Trace packet, int node, long timeNs, @Nullable DropReason reason) {}

  /**
   * At the end of the run, a packet is at a node or on the air from that node.
   *
   * @param isCopy whether it is one copy of a flood, whose packet may have ended elsewhere
   */
  default void onHeld(Trace packet, int node, boolean isCopy) {}

  default void onHop(HopEvent hop) {}

  default void onLink(LinkEvent link) {}

  default void onGround(GroundEvent event) {}

  default void onGroup(GroupEvent event) {}

  /** Says that every shard has reported what happened before a time. */
  default void onProgress(long untilNs) {}

  /** Gives the end of a run that has been stopped, before the run gets there. */
  default void onEnd(long endNs) {}

  /** Gives the id of the next address, before any other event names that address. */
  default void onNode(String id) {}

  /** Gives the ends of the scenario's next flow, before any other event names that flow. */
  default void onFlow(int from, int to) {}
}
