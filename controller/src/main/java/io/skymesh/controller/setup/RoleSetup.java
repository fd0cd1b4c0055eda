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
import io.skymesh.scenario.ScenarioLoader;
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

/** Makes each role's instructions, and deals out trajectories a stretch at a time. */
public final class RoleSetup {
  /** Roles hold at least this much future, so a controller can stall that long without effect. */
  private static final long LEAD_NS = 90 * Nanos.SECOND;

  private static final long STRETCH_NS = 30 * Nanos.SECOND;

  /**
   * In a run of up to so many nodes, the oracle follows them all for a node with applications. In a
   * larger one that would cost too much memory, so the first packet to each node waits for an
   * answer.
   */
  private static final int MAX_FOLLOWED_UNASKED = 32;

  /** How far behind the controller's clock a role may be, and still find its positions. */
  private static final long PAST_NS = 2 * Nanos.MINUTE;

  private static final int MAX_ALWAYS_WARMED_UP = 32;
  private static final int SPARE_ADDRESSES = 32;

  private final Scenario scenario;
  private final List<NodeSpec> addresses;
  private final long runId;
  private final LongSupplier keySource;
  private final long[] keys;
  private final List<List<Flow>> flowsFrom;
  private final List<SequencedSet<Integer>> located;
  private final int[] dealt;
  private Mission mission;
  private long forgetBeforeNs;
  private long untilNs = LEAD_NS;

  /** Makes the briefing of a run to which no node can be added. */
  public RoleSetup(Scenario scenario, long runId, LongSupplier keySource) {
    this(scenario, runId, keySource, null);
  }

  /**
   * Makes the briefing of a run, whose nodes' attachment keys are drawn from the supplier.
   *
   * @param kit has the radios of the nodes that may be added, for which the emulator keeps room
   */
  public RoleSetup(Scenario scenario, long runId, LongSupplier keySource, @Nullable NodeSpec kit) {
    addresses = new ArrayList<>(scenario.nodes());
    for (int i = 0; kit != null && i < SPARE_ADDRESSES; i++) {
      addresses.add(
          new NodeSpec(
              addresses.size(),
              "spare " + i,
              kit.radios(),
              kit.ownTerminals(),
              kit.ranges(),
              kit.slots()));
    }
    this.scenario = scenario;
    this.runId = runId;
    this.keySource = keySource;
    int count = addresses.size();
    keys = LongStream.generate(keySource).limit(count).toArray();
    dealt = new int[count];
    flowsFrom = Stream.<List<Flow>>generate(ArrayList::new).limit(count).toList();
    scenario.flows().forEach(flow -> flowsFrom.get(flow.from()).add(flow));
    located = Stream.<SequencedSet<Integer>>generate(LinkedHashSet::new).limit(count).toList();
    if (oracle()) {
      scenario.flows().forEach(flow -> located.get(flow.from()).add(flow.to()));
      scenario
          .mission()
          .gateways()
          .forEach(
              gateway -> {
                located.get(gateway.from()).add(gateway.to());
                located.get(gateway.to()).add(gateway.from());
              });
    }
    mission = scenario.mission();
    for (int station : mission.stations()) {
      IntStream.range(0, scenario.nodes().size())
          .filter(other -> other != station)
          .forEach(
              other -> {
                located.get(station).add(other);
                located.get(other).add(station);
              });
    }
  }

  /** Sets the gateways of the nodes that are briefed from now on. */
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
        fromNs);
  }

  public ControlMessage.NodeSetup nodeSetup(
      int address, List<ControlMessage.Listening> shards, boolean devices, long fromNs) {
    if (devices && oracle() && scenario.nodes().size() <= MAX_FOLLOWED_UNASKED) {
      IntStream.range(0, scenario.nodes().size())
          .filter(other -> other != address)
          .forEach(located.get(address)::add);
    }
    return new ControlMessage.NodeSetup(
        runId,
        scenario.config(),
        scenario.transport(),
        scenario.nodes().get(address),
        keys[address],
        shards,
        List.copyOf(flowsFrom.get(address)),
        located.get(address).stream().map(scenario.nodes()::get).toList(),
        devices ? scenario.ids() : List.of(),
        fromNs,
        mission.of(address),
        needsWarmUp());
  }

  /**
   * Elastic time waits for cold code, so a large run can start without the warm-up. Real
   * applications would notice the wait.
   */
  private boolean needsWarmUp() {
    return !scenario.timeScale().elastic()
        || scenario.nodes().size() <= MAX_ALWAYS_WARMED_UP
        || !scenario.apps().isEmpty()
        || !mission.gateways().isEmpty();
  }

  /** Draws a new key for a node. */
  public ControlMessage.Rekey rekey(int address, long fromNs) {
    keys[address] = keySource.getAsLong();
    return new ControlMessage.Rekey(address, keys[address], fromNs);
  }

  /** Has the oracle follow one more destination for a node. */
  public ControlMessage.Followed follow(int address, int destination) {
    boolean fresh = located.get(address).add(destination);
    return new ControlMessage.Followed(
        destination, soFar(fresh ? IntStream.of(destination) : IntStream.empty()));
  }

  /** All that a shard needs of the stretches dealt so far. */
  public ControlMessage.Positions soFar() {
    return soFar(IntStream.range(0, scenario.nodes().size()));
  }

  /** All that a node needs of the stretches dealt so far. */
  public ControlMessage.Positions soFar(int address) {
    return soFar(known(address));
  }

  private ControlMessage.Positions soFar(IntStream addresses) {
    Map<Integer, List<Segment>> segments = new HashMap<>();
    addresses.forEach(
        address ->
            segments.put(
                address,
                scenario.segments().get(address).subList(0, dealt[address]).stream()
                    .filter(segment -> segment.endNs() > forgetBeforeNs)
                    .toList()));
    return new ControlMessage.Positions(untilNs, forgetBeforeNs, segments);
  }

  /** When the stretch after the last one dealt is due; {@link Nanos#NEVER} once all are dealt. */
  public long nextStretchNs() {
    return untilNs >= scenario.config().durationNs() ? Nanos.NEVER : untilNs - LEAD_NS;
  }

  /** No role needs to know where a node was before this time. */
  public long forgetBeforeNs() {
    return forgetBeforeNs;
  }

  /** Deals the next stretch. The first is for setting the roles up. */
  public Stretch nextStretch() {
    forgetBeforeNs = untilNs - LEAD_NS - PAST_NS - scenario.config().network().stalenessNs();
    untilNs += STRETCH_NS;
    Map<Integer, List<Segment>> fresh = new HashMap<>();
    for (int address = 0; address < scenario.nodes().size(); address++) {
      List<Segment> all = scenario.segments().get(address);
      int first = dealt[address];
      dealFrom(address);
      if (dealt[address] > first) {
        fresh.put(address, all.subList(first, dealt[address]));
      }
    }
    return new Stretch(new ControlMessage.Positions(untilNs, forgetBeforeNs, fresh));
  }

  private void dealFrom(int address) {
    List<Segment> all = scenario.segments().get(address);
    while (dealt[address] < all.size()
        && all.get(dealt[address]).startNs() < untilNs + ScenarioLoader.LOOKAHEAD_NS) {
      dealt[address]++;
    }
  }

  /** Replaces a trajectory from a time on, and gives the news for those who {@link #knows} it. */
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
    dealt[address] = kept;
    dealFrom(address);
    return new ControlMessage.Reroute(
        address, fromNs, List.copyOf(all.subList(kept, dealt[address])));
  }

  /** Whether a node holds another's trajectory, or its own. */
  public boolean knows(int address, int other) {
    return address == other || located.get(address).contains(other);
  }

  /** Gives the next spare address to a node that has no trajectory yet; null if none is left. */
  public @Nullable NodeSpec addNode(String id) {
    int address = scenario.nodes().size();
    if (address == addresses.size()) {
      return null;
    }
    NodeSpec kit = addresses.get(address);
    addresses.set(
        address,
        new NodeSpec(address, id, kit.radios(), kit.ownTerminals(), kit.ranges(), kit.slots()));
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

  public boolean oracle() {
    NetworkSpec network = scenario.config().network();
    return network.location() == NetworkSpec.Location.ORACLE && !network.external();
  }

  /** A node itself, and the destinations that the location oracle follows for it. */
  private IntStream known(int address) {
    return IntStream.concat(
        IntStream.of(address), located.get(address).stream().mapToInt(Integer::intValue));
  }

  /** The segments of one stretch of time. */
  public final class Stretch {
    private final ControlMessage.Positions all;

    private Stretch(ControlMessage.Positions all) {
      this.all = all;
    }

    public ControlMessage.Positions forChannel() {
      return all;
    }

    /** A node's own segments, and those of its destinations if there is an oracle. */
    public ControlMessage.Positions forNode(int address) {
      Map<Integer, List<Segment>> own = new HashMap<>();
      known(address)
          .forEach(known -> own.put(known, all.segments().getOrDefault(known, List.of())));
      return new ControlMessage.Positions(all.untilNs(), all.forgetBeforeNs(), own);
    }
  }
}
