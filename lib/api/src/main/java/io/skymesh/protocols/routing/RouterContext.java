package io.skymesh.protocols.routing;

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
 * What a {@link Router} may know and do. As a radio, it is the one that carries data. Addresses are
 * 16-bit numbers.
 */
public interface RouterContext extends Radio {
  /** The next hop of a control frame that is for everyone in reach. */
  int BROADCAST = Frame.BROADCAST;

  /** {@link #surroundingsAt} reaches back at least so far. */
  long MEMORY_NS = 8 * Nanos.SECOND;

  int address();

  /** Scenario time. It never goes back. */
  long nowNs();

  /** The scenario's {@code network.hopLimit}. */
  int hopLimit();

  /** Draws that depend on the scenario's seed and this node's id alone. */
  Random random();

  /**
   * This node's position, or null while it has none. Over a directional radio it is the position
   * that its neighbours have for it in this epoch, so that their geometry agrees.
   */
  @Nullable Fix position();

  /** The peers of the locked terminals. An omni radio has none: its protocols find their own. */
  List<Neighbour> neighbours();

  /**
   * The position and neighbours now or at a recent time: the same object until either changes. Null
   * on an omni radio, and for a time at which the node had no position or that it has forgotten.
   */
  @Nullable Surroundings surroundingsAt(long timeNs);

  /** The links that this node computed for its community in this epoch; null if it has not. */
  @Nullable LocalTopology localTopology();

  /** Where a destination is, as far as the scenario's {@code network.location} tells; or null. */
  @Nullable Fix locate(int destination);

  /** How much {@code position().up()} changes in a second, by the mean over the last one. */
  Vec3 drift();

  /** The scenario's {@code network.backbone}, if this node has that radio. */
  @Nullable Radio backbone();

  /** Of the frame that the router is being handed. */
  Reception reception();

  /** The value of one of {@link RoutingProtocol#settings}. */
  long setting(String name);

  /** Whether this router replaces one that the node had before it stopped or crashed. */
  boolean restarted();

  /** Whether the IP packet in a payload or data frame has a DSCP of 32 or more. */
  boolean isUrgent(Packet packet);

  /** Adds one to a counter of the report. A protocol may have up to 64. */
  void count(String name);

  /** Hands a payload that has reached its destination to this node's applications. */
  void deliver(Packet payload);

  /** Gives a packet up. */
  void drop(Packet packet, DropReason reason);

  /** Runs a task on the router's thread after a delay, unless the node has stopped by then. */
  void schedule(long delayNs, Runnable task);
}
