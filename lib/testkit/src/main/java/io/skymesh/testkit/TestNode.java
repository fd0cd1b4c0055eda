package io.skymesh.testkit;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One node of a {@link TestNetwork}. A test can move the node, change its radios, and hand its
 * router frames, at any time.
 *
 * <p>The methods that concern motion and range are for omni networks. The nodes of a directional
 * network stand still, and the test decides their links.
 */
public final class TestNode {
  private final NetworkState network;
  private final int address;
  private final RouterHost host;
  private final Fix initialPosition;
  private final Set<Integer> groups = new HashSet<>(Set.of(Mission.EVERYONE));

  /** Null if the node is not on the flat map, and so stays at its initial position. */
  private @Nullable FlatMotion motion;

  private @Nullable NodeContext context;
  private @Nullable Fix oraclePosition;
  private @Nullable LocalTopology localTopology;
  private double rangeKm = 100;
  private double backboneRangeKm;
  private boolean radiosOn = true;

  TestNode(NetworkState network, Fix position, @Nullable FlatMotion motion) {
    this.network = network;
    this.motion = motion;
    address = network.nodes.size();
    host = new RouterHost(network, address);
    initialPosition = position;
  }

  /** The node's address. Nodes are numbered from 0 in the order in which they were placed. */
  public int address() {
    return address;
  }

  /** Where the node is now. */
  public Fix position() {
    return positionAt(network.clock.nowNs());
  }

  /** Moves the node at once to a point of the flat map. The node keeps its velocity. */
  public TestNode moveTo(double xKm, double yKm) {
    motion = requireMotion().withPosition(network.clock.nowS(), xKm, yKm);
    return this;
  }

  /** Has the node fly straight on from where it is now. A new node stands still. */
  public TestNode setVelocity(double eastKmPerS, double northKmPerS) {
    motion = requireMotion().withVelocity(network.clock.nowS(), eastKmPerS, northKmPerS);
    return this;
  }

  /**
   * Sets how far this node's frames carry. The default is 100 km. Two nodes with different ranges
   * can have a one-way link.
   */
  public TestNode setRangeKm(double km) {
    rangeKm = checkedRange(km);
    return this;
  }

  /**
   * Gives the node a second radio, as {@code network.backbone} does. Only other nodes with such a
   * radio hear it. Call this before the node's router starts.
   */
  public TestNode setBackboneRangeKm(double km) {
    backboneRangeKm = checkedRange(km);
    return this;
  }

  /**
   * Switches the node's radios off or on. While they are off, the node seems to the others to have
   * vanished, but its router runs on and keeps its state.
   */
  public TestNode setRadiosOn(boolean on) {
    requireOmni("switch a node's radios");
    radiosOn = on;
    return this;
  }

  /**
   * Has {@link RouterContext#locate} give other nodes a wrong position for this node, as a stale
   * oracle would.
   */
  public TestNode setOraclePosition(Fix position) {
    oraclePosition = position;
    return this;
  }

  /**
   * Sets what {@link RouterContext#localTopology} gives this node's router. It may differ from the
   * real links. The default is null.
   */
  public TestNode setLocalTopology(LocalTopology topology) {
    localTopology = topology;
    return this;
  }

  /** Makes the node a member of a multicast group. Every node is a member of group 255. */
  public TestNode joinGroup(int group) {
    groups.add(group);
    return this;
  }

  /**
   * Hands the router a control frame at once, as if a neighbour had sent it.
   *
   * @param frame any bytes, so that a test can also try damaged frames
   */
  public TestNode receiveControl(int from, byte[] frame) {
    router().onControl(from, frame.clone());
    return this;
  }

  /**
   * Hands the router a data frame at once, as if a neighbour had sent it. The frame counts as a new
   * packet, whose path starts at this node. The kit cannot know its destination or payload, and so
   * does not check its delivery.
   *
   * @param frame any bytes, so that a test can also try damaged frames
   */
  public PacketTrace receiveData(int from, byte[] frame) {
    Packet packet = network.accounting.newFrame(address, frame, network.clock.nowNs());
    host.receiveData(from, packet);
    network.settle();
    return network.accounting.traceOf(packet);
  }

  /**
   * The node's router, for a test that looks at its state or calls it directly. {@link
   * TestNetwork#assertPacketsAddUp} does not know of packets that a test passes to it directly.
   *
   * @throws IllegalStateException if the node has not been started
   */
  public Router router() {
    return host.router();
  }

  /** The context of the node's router, for a test of one part of a router on its own. */
  public RouterContext context() {
    network.options();
    if (context == null) {
      context = new NodeContext(network, this);
    }
    return context;
  }

  @Override
  public String toString() {
    return "node " + address;
  }

  RouterHost host() {
    return host;
  }

  Fix positionAt(long timeNs) {
    return motion == null ? initialPosition : motion.positionAt(Nanos.toSeconds(timeNs));
  }

  Vec3 drift() {
    return motion == null ? Vec3.ZERO : motion.driftAt(network.clock.nowS());
  }

  Fix oraclePosition() {
    return oraclePosition == null ? position() : oraclePosition;
  }

  @Nullable LocalTopology localTopology() {
    return localTopology;
  }

  /** The range of one of the node's radios, which is 0 if the node lacks that radio. */
  double rangeKm(boolean backbone) {
    return backbone ? backboneRangeKm : rangeKm;
  }

  boolean isGroupMember(int group) {
    return groups.contains(group);
  }

  boolean radiosOn() {
    return radiosOn;
  }

  private double checkedRange(double km) {
    requireOmni("set a range");
    if (!(km > 0)) {
      throw new IllegalArgumentException("a range must be more than 0 km, but is " + km);
    }
    return km;
  }

  private FlatMotion requireMotion() {
    requireOmni("move a node");
    if (motion == null) {
      throw new IllegalStateException(this + " cannot move, because it was not placed by x and y");
    }
    return motion;
  }

  private void requireOmni(String action) {
    if (network.channel instanceof DirectionalChannel) {
      throw new IllegalStateException(
          "cannot " + action + " in a directional network: use link and cut");
    }
  }
}
