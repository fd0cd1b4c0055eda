package io.skymesh.protocols.routing;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** What a {@link Router} may know and do. Addresses are 16-bit numbers. */
public interface RouterContext {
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

  /** Sends a data frame to one neighbour. */
  void transmit(int nextHop, Packet frame);

  /** Sends a control frame to one neighbour, or to {@link #BROADCAST}. */
  void transmitControl(int nextHop, byte[] frame);

  /** Hands a payload that has reached its destination to this node's applications. */
  void deliver(Packet payload);

  /** Gives a packet up. */
  void drop(Packet packet, DropReason reason);

  /** Runs a task on the router's thread after a delay. */
  void schedule(long delayNs, Runnable task);
}
