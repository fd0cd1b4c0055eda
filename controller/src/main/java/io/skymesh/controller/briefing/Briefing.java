package io.skymesh.controller.briefing;

import io.skymesh.controller.scenario.Scenario;
import io.skymesh.controller.scenario.ScenarioLoader;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Makes each role's instructions, and deals out trajectories a stretch at a time. */
public final class Briefing {
  /** Roles hold at least this much future, so a controller can stall that long without effect. */
  private static final long LEAD_NS = 90 * Nanos.SECOND;

  private static final long STRETCH_NS = 30 * Nanos.SECOND;

  /** How far behind the controller's clock a role may be, and still find its positions. */
  private static final long PAST_NS = 2 * Nanos.MINUTE;

  private final Scenario scenario;
  private final long runId;
  private final long[] keys;
  private final List<List<Flow>> flowsFrom;
  private final int[] dealt;
  private long untilNs = LEAD_NS;

  /** Makes the briefing of a run, whose nodes' attachment keys are drawn from the supplier. */
  public Briefing(Scenario scenario, long runId, LongSupplier keySource) {
    this.scenario = scenario;
    this.runId = runId;
    int count = scenario.nodes().size();
    keys = LongStream.generate(keySource).limit(count).toArray();
    dealt = new int[count];
    flowsFrom = Stream.<List<Flow>>generate(ArrayList::new).limit(count).toList();
    scenario.flows().forEach(flow -> flowsFrom.get(flow.from()).add(flow));
  }

  public ControlMessage.ChannelSetup channelSetup() {
    return new ControlMessage.ChannelSetup(
        runId, scenario.rules(), scenario.transport(), scenario.nodes(), keys, scenario.flows());
  }

  public ControlMessage.NodeSetup nodeSetup(int address, ControlMessage.Listening channel) {
    return new ControlMessage.NodeSetup(
        runId,
        scenario.rules(),
        scenario.transport(),
        scenario.nodes().get(address),
        keys[address],
        channel,
        flowsFrom.get(address),
        located(address).mapToObj(scenario.nodes()::get).toList());
  }

  /** When the stretch after the last one dealt is due; {@link Nanos#NEVER} once all are dealt. */
  public long nextStretchNs() {
    return untilNs >= scenario.rules().durationNs() ? Nanos.NEVER : untilNs - LEAD_NS;
  }

  /** Deals the next stretch. The first is for setting the roles up. */
  public Stretch nextStretch() {
    long forgetBeforeNs = untilNs - LEAD_NS - PAST_NS - scenario.rules().network().stalenessNs();
    untilNs += STRETCH_NS;
    Map<Integer, List<Segment>> fresh = new HashMap<>();
    for (int address = 0; address < dealt.length; address++) {
      List<Segment> all = scenario.segments().get(address);
      int first = dealt[address];
      while (dealt[address] < all.size()
          && all.get(dealt[address]).startNs() < untilNs + ScenarioLoader.LOOKAHEAD_NS) {
        dealt[address]++;
      }
      if (dealt[address] > first) {
        fresh.put(address, all.subList(first, dealt[address]));
      }
    }
    return new Stretch(new ControlMessage.Positions(untilNs, forgetBeforeNs, fresh));
  }

  /** The destinations that the location oracle follows for a node. */
  private IntStream located(int address) {
    boolean oracle = scenario.rules().network().location() == NetworkSpec.Location.ORACLE;
    return oracle
        ? flowsFrom.get(address).stream().mapToInt(Flow::to).distinct()
        : IntStream.empty();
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
      IntStream.concat(IntStream.of(address), located(address))
          .forEach(known -> own.put(known, all.segments().getOrDefault(known, List.of())));
      return new ControlMessage.Positions(all.untilNs(), all.forgetBeforeNs(), own);
    }
  }
}
