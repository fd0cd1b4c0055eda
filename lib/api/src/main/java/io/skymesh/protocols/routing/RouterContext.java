package io.skymesh.protocols.routing;

import io.skymesh.api.config.Key;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The node as its {@link Router} sees it: all that a router may know and do. The methods of {@link
 * Radio} are those of the radio that carries data. Addresses are 16-bit numbers.
 */
public interface RouterContext extends Radio {
  /** The next hop of a frame that is for every node in reach. */
  int BROADCAST = Frame.BROADCAST;

  /** {@link #surroundingsAt} remembers at least this much of the past. */
  long MEMORY_NS = 8 * Nanos.SECOND;

  int address();

  /** Scenario time. It never goes back. */
  long nowNs();

  /**
   * The scenario's {@code network.hopLimit}. Skymesh does not enforce it: the router must count a
   * packet's hops in its own header, and drop the packet as {@code HOP_LIMIT} when none are left.
   */
  int hopLimit();

  /** Random numbers that depend only on the scenario's seed and this node's id. */
  Random random();

  /**
   * This node's position, or null while it has none. Over a directional radio it is the position
   * that its neighbours have for it in this epoch, so that their geometry agrees.
   */
  @Nullable Fix position();

  /** The peers of the locked terminals. An omni radio has none: its protocols find their own. */
  List<Neighbour> neighbours();

  /**
   * This node's position and neighbours, now or at a recent time. The result is the same object
   * until either changes. It is null on an omni radio, when the node had no position, and for a
   * time too long ago.
   */
  @Nullable Surroundings surroundingsAt(long timeNs);

  /** The links that this node computed for its community in this epoch; null if it has not. */
  @Nullable LocalTopology localTopology();

  /** Where a destination is, as far as the scenario's {@code network.location} tells; or null. */
  @Nullable Fix locate(int destination);

  /**
   * The velocity on the unit sphere: how much {@code position().up()} changed in the last second.
   */
  Vec3 drift();

  /** The scenario's {@code network.backbone}, if this node has that radio. */
  @Nullable Radio backbone();

  /** How the frame arrived that the router is being handed. */
  Reception reception();

  /**
   * The value of one of {@link RoutingProtocol#keys}. Each call parses the value, so read it once,
   * when the router is made.
   */
  default <T> T option(Key<T> key) {
    return SettingAdapter.fromNumber(key, setting(key.name()));
  }

  /**
   * The value of one of {@link RoutingProtocol#settings}: a time in nanoseconds, a flag as 1 or 0.
   */
  long setting(String name);

  /** Whether this router replaces one that the node had before it stopped or crashed. */
  boolean restarted();

  /** Whether the IP packet in a payload or data frame has a DSCP of 32 or more. */
  boolean isUrgent(Packet packet);

  /** Adds one to a counter of the report. A protocol may have up to 64. */
  void count(String name);

  /** Hands a payload that has reached its destination to this node's applications. */
  void deliver(Packet payload);

  /** Drops a packet, and counts it under a reason. */
  void drop(Packet packet, DropReason reason);

  /**
   * Discards a copy of a packet that this router has seen before; see {@link
   * RoutingProtocol#broadcastsData}.
   */
  default void dropDuplicate(Packet copy) {
    drop(copy, DropReason.NO_ROUTE);
  }

  /** Runs a task on the router's thread after a delay, unless the node has stopped by then. */
  void schedule(long delayNs, Runnable task);

  /** The scenario's {@code network.mtu}, in bytes. */
  default int mtu() {
    throw unimplemented("mtu");
  }

  /**
   * The plan has no stations and relays unless the protocol {@link
   * RoutingProtocol#usesMissionPlan}.
   */
  default MissionPlan missionPlan() {
    throw unimplemented("missionPlan");
  }

  /**
   * Where a node is or will be by its flight plan, up to a minute ahead. Every node has the plans
   * of the ground stations, and a ground station has the plans of all nodes. For a destination that
   * the scenario's {@code ground} has chosen, the last reported position stands in for a missing
   * plan.
   *
   * @return null if that node is absent at that time, or if this node lacks its plan
   */
  default @Nullable Fix plannedPosition(int node, long timeNs) {
    throw unimplemented("plannedPosition");
  }

  /**
   * Whether this node belongs to a multicast group of {@link Router#onSendToGroup(int, Packet)}.
   */
  default boolean isGroupMember(int group) {
    throw unimplemented("isGroupMember");
  }

  /** Hands an IP packet for one of this node's multicast groups to its applications. */
  default void deliverToGroup(byte[] packet) {
    throw unimplemented("deliverToGroup");
  }

  /** The same for a packet that has its trace, so that its hops and its delay are measured. */
  default void deliverToGroup(Packet packet) {
    deliverToGroup(packet.bytes());
  }

  /**
   * Sends a data frame one hop along a path with the fewest hops. The channel, which knows every
   * link, chooses the next hop. If there is no path, the packet is dropped as {@code no_route}. See
   * also {@link RoutingProtocol#usesGlobalNextHop}.
   */
  default void transmitTowards(int destination, Packet frame) {
    throw unimplemented("transmitTowards");
  }

  /**
   * Whether the router may change the bytes of the frame that {@link Router#onData} is being
   * handed, which saves a copy of the payload. It never may unless its protocol {@link
   * RoutingProtocol#keepsNoFrames}.
   */
  default boolean mayOverwriteFrame() {
    return false;
  }

  /**
   * Whether this node has a link to a ground station over the scenario's {@code ground.radio}. If
   * so, a packet for that station can end here in {@link #deliver}, and the node sends it down. See
   * {@link RoutingProtocol#usesGroundLinks}.
   */
  default boolean hasGroundLink(int station) {
    return false;
  }

  /**
   * Whether the data radio is omni, so that the router must find its own neighbours. A context that
   * does not say counts as directional.
   */
  default boolean hasOmniRadio() {
    return false;
  }

  /** Only a user's own context can lack a method, and a made-up answer would give wrong results. */
  private UnsupportedOperationException unimplemented(String method) {
    return new UnsupportedOperationException(
        getClass().getName() + " does not implement " + method);
  }
}
