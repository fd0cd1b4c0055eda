package io.skymesh.testkit;

import io.skymesh.core.BadInputException;
import io.skymesh.core.DropReason;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A small network in virtual time, in which every node runs one routing protocol.
 *
 * <pre>{@code
 * //   1 - 2
 * //  /     \
 * // 0 - 3 - 4
 * TestNetwork network =
 *     TestNetwork.omni(new MyProtocol())
 *         .set("hello", "2s")
 *         .place(0, 0, 40, 85, 120, 85, 80, -10, 160, 0)
 *         .start()
 *         .runFor(10);
 * assertEquals(List.of(0, 3, 4), network.trace(0, 4).path());
 *
 * network.cut(3, 4).runFor(10);
 * assertEquals(List.of(0, 1, 2, 4), network.trace(0, 4).path());
 * network.assertPacketsAddUp();
 * }</pre>
 *
 * <p>Nodes lie on a flat map that is measured in kilometres, with x to the east and y to the north.
 * Times are in seconds. Time passes only in {@link #runFor}, {@link #runUntil}, {@link #stream} and
 * {@link #trace}, and a test gives the same result on every run.
 *
 * <p>The channel is ideal, so that a test is about the protocol alone. A hop takes a millisecond,
 * there is no horizon, and frames do not queue, collide or suffer bit errors. A signal weakens by 1
 * dB for each kilometre, from 0 dBm. Routers are told of a rate of 1 Mbps and an MTU of 576 bytes.
 * To measure a protocol, run it in a scenario.
 *
 * <p>A router that delivers a packet at the wrong node or with a changed payload fails the test at
 * once, and so does one that sends a frame that a real run would refuse.
 */
public final class TestNetwork {
  private static final byte[] PAYLOAD = {1, 2, 3};
  private static final double ROW_SPACING_KM = 80;
  private static final int STREAM_PACKETS_PER_S = 10;

  /** A packet with the highest hop limit is on the air for 66 s. */
  private static final int MAX_TRACE_S = 120;

  private final NetworkState state;

  private TestNetwork(RoutingProtocol protocol, boolean directional) {
    if (directional ? protocol.needsOmniRadio() : protocol.needsDirectionalRadio()) {
      throw new IllegalArgumentException(
          protocol.name() + " needs " + (directional ? "an omni" : "a directional") + " radio");
    }
    state = new NetworkState(protocol, directional);
  }

  /** An empty network in which a frame reaches every node within its sender's range of 100 km. */
  public static TestNetwork omni(RoutingProtocol protocol) {
    return new TestNetwork(protocol, false);
  }

  /**
   * An empty network of point-to-point links, which the test makes with {@link #link}. Routers see
   * the links in {@link RouterContext#neighbours}, and a frame whose link has gone comes back.
   */
  public static TestNetwork directional(RoutingProtocol protocol) {
    return new TestNetwork(protocol, true);
  }

  /** The position of a point of the flat map, whose origin is at latitude 0 and longitude 0. */
  public static Fix at(double xKm, double yKm) {
    return FlatMotion.position(xKm, yKm);
  }

  /**
   * Gives the protocol a setting, written as in a scenario: {@code set("hello", "2s")}. {@link
   * #start} checks the settings as a real run does, and throws {@link BadInputException} for an
   * unknown key or a wrong value.
   *
   * @param value a text, a number, a boolean, or a list or map of them
   * @throws IllegalStateException if a router has already started
   */
  public TestNetwork set(String key, Object value) {
    state.set(key, value);
    return this;
  }

  /**
   * Sets the seed of the routers' random draws. The default is 1.
   *
   * @throws IllegalStateException if a router has already started
   */
  public TestNetwork setSeed(long seed) {
    state.requireNotStarted("the seed");
    state.seed = seed;
    return this;
  }

  /** Sets {@code network.hopLimit}. The default is 64. */
  public TestNetwork setHopLimit(int hops) {
    if (hops < 1 || hops > 0xffff) {
      throw new IllegalArgumentException("a hop limit must be from 1 to 65535, but is " + hops);
    }
    state.hopLimit = hops;
    return this;
  }

  /**
   * Sets whether omni radios acknowledge frames, as they do with {@code mac: csma}. If they do, a
   * frame that misses its next hop comes back to its router. By default such a frame is lost.
   */
  public TestNetwork setAcknowledgements(boolean on) {
    if (state.channel instanceof DirectionalChannel) {
      throw new IllegalStateException("a directional radio has no acknowledgements");
    }
    state.acknowledgements = on;
    return this;
  }

  /**
   * Sets whether {@link RouterContext#locate} knows where every node is, as it does with {@code
   * location: oracle}. That is the default. Without the oracle it knows no position.
   */
  public TestNetwork setOracle(boolean on) {
    state.oracle = on;
    return this;
  }

  /**
   * Names the ground stations and the relays of {@link RouterContext#missionPlan}. By default there
   * are none.
   *
   * @throws IllegalStateException if a router has already started
   */
  public TestNetwork setMission(List<Integer> stations, List<Integer> relays) {
    state.requireNotStarted("the mission");
    state.stations = List.copyOf(stations);
    state.relays = List.copyOf(relays);
    return this;
  }

  /**
   * Adds nodes on the flat map.
   *
   * @param xyKm the x and then the y of each node
   */
  public TestNetwork place(double... xyKm) {
    if (xyKm.length % 2 != 0) {
      throw new IllegalArgumentException(
          "each node needs an x and a y, but there are " + xyKm.length + " numbers");
    }
    for (int i = 0; i < xyKm.length; i += 2) {
      Fix position = at(xyKm[i], xyKm[i + 1]);
      if (state.channel instanceof DirectionalChannel) {
        // Position reports move each node by a centimetre too, so that no three are on one line.
        place(List.of(Fix.of(Sphere.nudge(position.up(), "n" + size()), position.altM())));
      } else {
        state.nodes.add(
            new TestNode(state, position, new FlatMotion(0, xyKm[i], xyKm[i + 1], 0, 0)));
      }
    }
    return this;
  }

  /** Adds nodes that stand still anywhere on the earth, such as around a pole. */
  public TestNetwork place(List<Fix> positions) {
    positions.forEach(position -> state.nodes.add(new TestNode(state, position, null)));
    return this;
  }

  /**
   * Adds nodes along the x axis, where node n is at n times 80 km. On an omni radio, each of them
   * then reaches only the nodes beside it.
   */
  public TestNetwork placeInRow(int count) {
    for (int i = 0; i < count; i++) {
      place(ROW_SPACING_KM * size(), 0);
    }
    return this;
  }

  /** How many nodes have been placed. */
  public int size() {
    return state.nodes.size();
  }

  /** The node with an address. Nodes are numbered from 0 in the order in which they were placed. */
  public TestNode node(int address) {
    TestNode node = state.find(address);
    if (node == null) {
      throw new IllegalArgumentException(
          "there is no node " + address + " among the " + size() + " that have been placed");
    }
    return node;
  }

  /**
   * Links each of some nodes to the next: {@code link(0, 1, 2)} makes the links 0-1 and 1-2. In an
   * omni network, where the range decides, this can only restore links that were {@link #cut}.
   */
  public TestNetwork link(int... chain) {
    for (int i = 1; i < chain.length; i++) {
      if (chain[i - 1] == chain[i]) {
        throw new IllegalArgumentException("node " + chain[i] + " cannot be linked to itself");
      }
      state.channel.link(node(chain[i - 1]), node(chain[i]));
    }
    return this;
  }

  /**
   * Breaks the link between two nodes, in both directions. A directional radio tells its router at
   * once. On an omni radio, the protocol has to find out for itself.
   */
  public TestNetwork cut(int a, int b) {
    state.channel.cut(node(a), node(b));
    return this;
  }

  /** The nodes that a node's data radio reaches now, in order of address. */
  public List<Integer> neighbours(int address) {
    TestNode sender = node(address);
    return state.nodes.stream()
        .filter(other -> state.channel.hasLink(sender, other, false))
        .map(TestNode::address)
        .toList();
  }

  /**
   * Starts the routers of some nodes, or of all nodes if none is named. Starting a running node
   * restarts it with a new router, as after a crash.
   *
   * <p>A node that has not been started sends nothing, so a test can play its part with {@link
   * TestNode#receiveControl}. A data frame that reaches it is dropped as {@code node_down}.
   */
  public TestNetwork start(int... addresses) {
    for (int address : addresses.length == 0 ? IntStream.range(0, size()).toArray() : addresses) {
      node(address).host().start(node(address).context());
    }
    return this;
  }

  /**
   * Stops a node's router and its timers. The packets that it held are dropped as {@code
   * node_down}.
   */
  public TestNetwork stop(int address) {
    node(address).host().stop();
    state.settle();
    return this;
  }

  /** Lets some time pass. */
  public TestNetwork runFor(double seconds) {
    state.runUntil(state.clock.nowNs() + Nanos.ofSeconds(seconds));
    return this;
  }

  /** Runs up to and including a time, which counts from the creation of the network. */
  public TestNetwork runUntil(double timeS) {
    state.runUntil(Nanos.ofSeconds(timeS));
    return this;
  }

  /**
   * Runs a task whenever a data frame is about to arrive, so that a test can change the network
   * under a packet. In a directional network, a link that the task cuts returns that frame.
   *
   * @param task is given the number of hops that the packet has made before this one
   */
  public TestNetwork beforeEachHop(IntConsumer task) {
    state.beforeEachHop = task;
    return this;
  }

  /** Has a node send one packet, whose payload is the bytes 1, 2 and 3. No time passes. */
  public TestNetwork send(int from, int to) {
    return send(from, to, PAYLOAD);
  }

  /** Has a node send one packet with a given payload, such as an IP packet. No time passes. */
  public TestNetwork send(int from, int to, byte[] payload) {
    originate(from, to, payload);
    return this;
  }

  /** Has a node send ten packets a second, while some time passes. */
  public TestNetwork stream(int from, int to, double seconds) {
    for (long i = 0; i < Math.round(seconds * STREAM_PACKETS_PER_S); i++) {
      send(from, to).runFor(1.0 / STREAM_PACKETS_PER_S);
    }
    return this;
  }

  /**
   * Sends one packet and follows it. One second passes, and further whole seconds for as long as
   * the packet is on the air.
   *
   * @throws AssertionError if the packet is still on the air after two minutes
   */
  public PacketTrace trace(int from, int to) {
    Packet packet = originate(from, to, PAYLOAD);
    for (int seconds = 0; seconds < MAX_TRACE_S; seconds++) {
      runFor(1);
      if (!state.accounting.isInFlight(packet)) {
        return state.accounting.traceOf(packet);
      }
    }
    throw new AssertionError(
        "the packet from node %s to node %s is still on the air after %s s: it is in a loop that no hop limit ends"
            .formatted(from, to, MAX_TRACE_S));
  }

  /** Every frame that has been sent, in order. */
  public List<Transmission> transmissions() {
    return List.copyOf(state.transmissions);
  }

  /** Every data frame that has been sent, in order. */
  public List<Transmission> dataFrames() {
    return state.transmissions.stream().filter(Transmission::isData).toList();
  }

  /** The control frames that one node has sent, in order. */
  public List<Transmission> controlFrames(int from) {
    return state.transmissions.stream()
        .filter(frame -> frame.from() == from && !frame.isData())
        .toList();
  }

  /** For each packet that has been delivered, in order, the node at which that happened. */
  public List<Integer> deliveries() {
    return List.copyOf(state.accounting.deliveries);
  }

  /** For each packet that a router or the channel has dropped, in order, the reason. */
  public List<DropReason> drops() {
    return List.copyOf(state.accounting.drops);
  }

  /** What the routers have counted with {@link RouterContext#count}, summed over all nodes. */
  public Map<String, Integer> counters() {
    return Collections.unmodifiableMap(new TreeMap<>(state.counters));
  }

  /** How many packets the routers hold now. */
  public int buffered() {
    return state.nodes.stream().mapToInt(node -> node.host().buffered()).sum();
  }

  /**
   * Forgets the transmissions, deliveries, drops and counters so far, so that a test can look at
   * the next phase alone. {@link #assertPacketsAddUp} still covers the whole run.
   */
  public TestNetwork clearHistory() {
    state.transmissions.clear();
    state.accounting.deliveries.clear();
    state.accounting.drops.clear();
    state.counters.clear();
    return this;
  }

  /**
   * Checks that each router has transmitted, delivered, dropped or buffered every packet that it
   * was handed, and each only once. A real run whose packets do not add up is invalid. A protocol
   * that {@link RoutingProtocol#broadcastsData} may make copies, but must still account for each
   * copy that it is handed.
   *
   * @throws AssertionError if a router has lost or duplicated a packet. The message names the node.
   */
  public TestNetwork assertPacketsAddUp() {
    state.nodes.forEach(
        node -> state.accounting.assertBalanced(node.address(), node.host().buffered()));
    return this;
  }

  private Packet originate(int from, int to, byte[] payload) {
    if (from == to) {
      throw new IllegalArgumentException("node " + from + " cannot send a packet to itself");
    }
    Packet packet = state.accounting.newPacket(from, to, payload, state.clock.nowNs());
    node(from).host().send(to, packet);
    state.settle();
    return packet;
  }
}
