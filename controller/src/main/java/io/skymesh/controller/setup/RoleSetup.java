package io.skymesh.controller.setup;

import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the setup message of each role, and then hands out the nodes' trajectories one window of
 * time after another.
 */
public final class RoleSetup {
  /**
   * Roles have trajectories at least this far ahead, so the controller can stall for this long
   * without effect.
   */
  private static final long LEAD_NS = 90 * Nanos.SECOND;

  private static final long WINDOW_NS = 30 * Nanos.SECOND;

  /**
   * In a run of up to this many nodes, the location oracle follows every node for a node with
   * applications. In a larger run that would take too much memory, so the first packet to each
   * destination waits while the controller is asked.
   */
  private static final int MAX_NODES_TO_FOLLOW_ALL = 32;

  /**
   * Roles keep this much of past trajectories, so a role that is behind the controller's clock
   * still finds its positions.
   */
  private static final long HISTORY_NS = 2 * Nanos.MINUTE;

  private static final int MAX_NODES_TO_ALWAYS_WARM_UP = 32;
  private static final int SPARE_ADDRESSES = 32;

  private final Scenario scenario;
  private final List<NodeSpec> addresses;
  private final long runId;
  private final LongSupplier keySource;
  private final long[] keys;
  private final List<List<Flow>> flowsFrom;
  private final List<SequencedSet<Integer>> oracleTargets;
  private final int[] sentSegments;
  private Mission mission;
  private long forgetBeforeNs;
  private long untilNs = LEAD_NS;

  /** Creates the setup of a run to which no node can be added. */
  public RoleSetup(Scenario scenario, long runId, LongSupplier keySource) {
    this(scenario, runId, keySource, null);
  }

  /**
   * Creates the setup of a run.
   *
   * @param keySource supplies the keys with which nodes attach to the emulator
   * @param template the equipment of nodes that may be added later, for which the emulator reserves
   *     addresses; null if no node can be added
   */
  public RoleSetup(
      Scenario scenario, long runId, LongSupplier keySource, @Nullable NodeSpec template) {
    addresses = new ArrayList<>(scenario.nodes());
    for (int i = 0; template != null && i < SPARE_ADDRESSES; i++) {
      addresses.add(template.withIdentity(addresses.size(), "spare " + i));
    }
    this.scenario = scenario;
    this.runId = runId;
    this.keySource = keySource;
    int count = addresses.size();
    keys = LongStream.generate(keySource).limit(count).toArray();
    sentSegments = new int[count];
    flowsFrom = Stream.<List<Flow>>generate(ArrayList::new).limit(count).toList();
    scenario.flows().forEach(flow -> flowsFrom.get(flow.from()).add(flow));
    oracleTargets =
        Stream.<SequencedSet<Integer>>generate(LinkedHashSet::new).limit(count).toList();
    scenario.flows().stream()
        .filter(flow -> usesOracle() || flow.awaitsDestination())
        .forEach(flow -> oracleTargets.get(flow.from()).add(flow.to()));
    if (usesOracle()) {
      scenario
          .mission()
          .gateways()
          .forEach(
              gateway -> {
                oracleTargets.get(gateway.from()).add(gateway.to());
                oracleTargets.get(gateway.to()).add(gateway.from());
              });
    }
    mission = scenario.mission();
    for (int station : mission.stations()) {
      IntStream.range(0, scenario.nodes().size())
          .filter(other -> other != station)
          .forEach(
              other -> {
                oracleTargets.get(station).add(other);
                oracleTargets.get(other).add(station);
              });
    }
  }

  /** Sets the gateways that later setup messages will list. */
  public void setGateways(List<Gateway> gateways) {
    mission = mission.with(mission.casts(), gateways);
  }

  public ControlMessage.ChannelSetup channelSetup(int shard, long fromNs) {
    return new ControlMessage.ChannelSetup(
        runId,
        shard,
        scenario.config(),
        scenario.transport(),
        List.copyOf(addresses),
        keys.clone(),
        List.copyOf(scenario.flows()),
        scenario.faults(),
        scenario.environment(),
        fromNs);
  }

  public ControlMessage.NodeSetup nodeSetup(
      int address, List<ControlMessage.Listening> shards, boolean devices, long fromNs) {
    if (devices && usesOracle() && scenario.nodes().size() <= MAX_NODES_TO_FOLLOW_ALL) {
      IntStream.range(0, scenario.nodes().size())
          .filter(other -> other != address)
          .forEach(oracleTargets.get(address)::add);
    }
    return new ControlMessage.NodeSetup(
        runId,
        scenario.config(),
        scenario.transport(),
        scenario.nodes().get(address),
        keys[address],
        shards,
        List.copyOf(flowsFrom.get(address)),
        oracleTargets.get(address).stream().map(scenario.nodes()::get).toList(),
        devices ? scenario.ids() : List.of(),
        fromNs,
        mission.of(address),
        needsWarmUp());
  }

  /**
   * Elastic time is held while Java compiles, so a large run can start without the warm-up. Real
   * applications would notice those holds, so a run with applications always warms up.
   */
  private boolean needsWarmUp() {
    return !scenario.timeScale().elastic()
        || scenario.nodes().size() <= MAX_NODES_TO_ALWAYS_WARM_UP
        || !scenario.apps().isEmpty()
        || !mission.gateways().isEmpty();
  }

  /** Draws a new key for a node. */
  public ControlMessage.Rekey rekey(int address, long fromNs) {
    keys[address] = keySource.getAsLong();
    return new ControlMessage.Rekey(address, keys[address], fromNs);
  }

  /** Makes the location oracle follow one more destination for a node. */
  public ControlMessage.Followed follow(int address, int destination) {
    boolean fresh = oracleTargets.get(address).add(destination);
    return new ControlMessage.Followed(
        destination, positionsSoFar(fresh ? IntStream.of(destination) : IntStream.empty()));
  }

  /** Returns what a shard needs of the windows that have been handed out so far. */
  public ControlMessage.Positions positionsSoFar() {
    return positionsSoFar(IntStream.range(0, scenario.nodes().size()));
  }

  /** Returns what one node needs of the windows that have been handed out so far. */
  public ControlMessage.Positions positionsSoFar(int address) {
    return positionsSoFar(known(address));
  }

  private ControlMessage.Positions positionsSoFar(IntStream addresses) {
    Map<Integer, List<Segment>> segments = new HashMap<>();
    addresses.forEach(
        address ->
            segments.put(
                address,
                scenario.segments().get(address).subList(0, sentSegments[address]).stream()
                    .filter(segment -> segment.endNs() > forgetBeforeNs)
                    .toList()));
    return new ControlMessage.Positions(untilNs, forgetBeforeNs, segments);
  }

  /** Returns when the next window is due, or {@link Nanos#NEVER} if all have been handed out. */
  public long nextWindowNs() {
    return untilNs >= scenario.config().durationNs() ? Nanos.NEVER : untilNs - LEAD_NS;
  }

  /** Returns the time before which no role needs to know where a node was. */
  public long forgetBeforeNs() {
    return forgetBeforeNs;
  }

  /** Hands out the next window. The first window is part of the roles' setup. */
  public TrajectoryWindow nextWindow() {
    forgetBeforeNs = untilNs - LEAD_NS - HISTORY_NS - scenario.config().network().stalenessNs();
    untilNs += WINDOW_NS;
    Map<Integer, List<Segment>> fresh = new HashMap<>();
    for (int address = 0; address < scenario.nodes().size(); address++) {
      List<Segment> all = scenario.segments().get(address);
      int first = sentSegments[address];
      advanceCursor(address);
      if (sentSegments[address] > first) {
        fresh.put(address, all.subList(first, sentSegments[address]));
      }
    }
    return new TrajectoryWindow(new ControlMessage.Positions(untilNs, forgetBeforeNs, fresh));
  }

  private void advanceCursor(int address) {
    List<Segment> all = scenario.segments().get(address);
    while (sentSegments[address] < all.size()
        && all.get(sentSegments[address]).startNs() < untilNs + Scenario.LOOKAHEAD_NS) {
      sentSegments[address]++;
    }
  }

  /**
   * Replaces a trajectory from the start of the given segments on. The result is the update for the
   * shards and for each node that {@link #knows} the trajectory.
   */
  public ControlMessage.Reroute reroute(int address, List<Segment> segments) {
    long fromNs = segments.getFirst().startNs();
    List<Segment> all =
        scenario.segments().get(address).stream()
            .filter(segment -> segment.startNs() < fromNs)
            .map(segment -> segment.until(fromNs))
            .collect(Collectors.toCollection(ArrayList::new));
    int kept = all.size();
    all.addAll(segments);
    scenario.segments().set(address, all);
    sentSegments[address] = kept;
    advanceCursor(address);
    return new ControlMessage.Reroute(
        address, fromNs, List.copyOf(all.subList(kept, sentSegments[address])));
  }

  /** Replaces a trajectory whose roles have been told of all of it in another way. */
  public void setTrajectory(int address, List<Segment> segments) {
    scenario.segments().set(address, segments);
    sentSegments[address] = segments.size();
  }

  /**
   * Returns whether the node at {@code address} has the trajectory of {@code other}. Every node has
   * its own.
   */
  public boolean knows(int address, int other) {
    return address == other || oracleTargets.get(address).contains(other);
  }

  /**
   * Adds a node at the next reserved address, without a trajectory. Returns null if no address is
   * left.
   */
  public @Nullable NodeSpec addNode(String id) {
    int address = scenario.nodes().size();
    if (address == addresses.size()) {
      return null;
    }
    addresses.set(address, addresses.get(address).withIdentity(address, id));
    scenario.nodes().add(addresses.get(address));
    scenario.segments().add(List.of());
    return addresses.get(address);
  }

  /** Adds a flow, or replaces the one with its id. */
  public void putFlow(Flow flow) {
    if (flow.id() == scenario.flows().size()) {
      scenario.flows().add(flow);
    }
    scenario.flows().set(flow.id(), flow);
    flowsFrom.get(flow.from()).removeIf(old -> old.id() == flow.id());
    flowsFrom.get(flow.from()).add(flow);
  }

  public boolean usesOracle() {
    NetworkSpec network = scenario.config().network();
    return network.location() == NetworkSpec.Location.ORACLE && !network.external();
  }

  /**
   * Returns the nodes whose trajectories a node has: itself, and the destinations that the location
   * oracle follows for it.
   */
  public IntStream known(int address) {
    return IntStream.concat(
        IntStream.of(address), oracleTargets.get(address).stream().mapToInt(Integer::intValue));
  }

  /** The trajectory segments of one window of time. */
  public final class TrajectoryWindow {
    private final ControlMessage.Positions all;

    private TrajectoryWindow(ControlMessage.Positions all) {
      this.all = all;
    }

    public ControlMessage.Positions forChannel() {
      return all;
    }

    /**
     * Returns a node's own segments, and those of the destinations that the location oracle follows
     * for it.
     */
    public ControlMessage.Positions forNode(int address) {
      Map<Integer, List<Segment>> own = new HashMap<>();
      known(address)
          .forEach(known -> own.put(known, all.segments().getOrDefault(known, List.of())));
      return new ControlMessage.Positions(all.untilNs(), all.forgetBeforeNs(), own);
    }
  }
}
