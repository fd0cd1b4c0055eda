package io.skymesh.node.model.topology;

import io.skymesh.core.Seeds;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.protocols.pointing.HeardReport;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.pointing.PositionReporter;
import io.skymesh.protocols.pointing.TopologyPlanner;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Runs topology management on one node. In each epoch the node broadcasts its position, plans its
 * links for the next epoch, and commands its terminals.
 *
 * <pre>
 * epoch   5%          report          55%  65%   plan and command   85%       next epoch
 *   |------[===========================]----[=======================]-------------|
 * </pre>
 *
 * <p>Each node has its own seeded moment in both windows. All reports come before any plan, so all
 * nodes plan from the same ones.
 */
public final class TopologyManagement {
  private final NodeContext context;
  private final NetworkSpec.Topology topology;
  private final int radio;
  private final int terminals;
  private final TopologyPlanner planner;
  private final PlanningPool.@Nullable Member pooled;
  private final long reportOffsetNs;
  private final long planOffsetNs;
  private TopologyPlanner.@Nullable Plan plan;
  private TopologyPlanner.@Nullable Plan nextPlan;
  private long nextEpochNs = Nanos.NEVER;
  private int[] locked = {};
  private int linksVersion;
  private final LinkHistory history = new LinkHistory();

  public TopologyManagement(NodeContext context, NetworkSpec.Topology topology, PlanningPool pool) {
    this.context = context;
    this.topology = topology;
    RunConfig config = context.config;
    radio = config.network().radio();
    terminals = context.node.terminals(radio, config.dataRadio());
    planner =
        new TopologyPlanner(
            context.node.address(), terminals, TopologyPlanner.Settings.of(config, topology));
    Random phases = Seeds.stream(config.seed(), "pointing", context.node.id());
    reportOffsetNs = (long) (topology.intervalNs() * (0.05 + 0.5 * phases.nextDouble()));
    planOffsetNs =
        (long)
            (topology.intervalNs() * (NetworkSpec.Topology.FIRST_PLAN + 0.2 * phases.nextDouble()));
    pooled = terminals > 0 ? pool.join(planOffsetNs, planner::prepare) : null;
    scheduleEpoch(
        (Math.ceilDiv(context.nowNs(), topology.intervalNs()) + 1) * topology.intervalNs());
  }

  /** This node's position as its neighbours have it, or null if it has no plan for this epoch. */
  public @Nullable Fix position() {
    enterEpoch();
    return plan == null ? null : plan.own();
  }

  public List<Neighbour> neighbours() {
    Surroundings now = surroundingsAt(Nanos.NEVER);
    return now == null ? List.of() : now.neighbours();
  }

  public @Nullable Surroundings surroundingsAt(long timeNs) {
    enterEpoch();
    return history.at(timeNs);
  }

  public @Nullable LocalTopology localTopology() {
    enterEpoch();
    return plan == null ? null : plan.topology();
  }

  public int[] lockedPeers() {
    return locked;
  }

  /** Where the terminals are to point in this epoch, in their order. It is empty without a plan. */
  public int[] targets() {
    enterEpoch();
    return plan == null ? new int[0] : plan.targets();
  }

  public @Nullable Fix locate(int address) {
    return planner.locate(address, context.nowNs());
  }

  /** Makes the node accept the next link update, whatever its version, and ask for one. */
  public void forgetLinksVersion() {
    linksVersion = -1;
  }

  /** Takes a position report, unless the report is about another node than its sender. */
  public void onReport(Frame frame) {
    HeardReport report = HeardReport.read(frame.from(), frame.bytes());
    if (report != null) {
      planner.hear(report);
    }
  }

  public void onReport(HeardReport report) {
    planner.hear(report);
  }

  public void onLinks(AirMessage.Links links) {
    if (links.version() > linksVersion) {
      linksVersion = links.version();
      enterEpoch();
      setLocked(links.peers(), links.dueNs());
    }
  }

  /** If a frame for a peer that seems locked comes back, the update that unlocked it was lost. */
  public void onReturned(int peer) {
    if (isLocked(peer)) {
      linksVersion = -1;
      enterEpoch();
      setLocked(
          Arrays.stream(locked).filter(address -> address != peer).toArray(), context.nowNs());
    }
  }

  private void setLocked(int[] peers, long timeNs) {
    locked = peers;
    if (plan == null) {
      history.add(timeNs, null);
      return;
    }
    List<Neighbour> linked = new ArrayList<>(plan.peers());
    linked.removeIf(peer -> !isLocked(peer.address()));
    history.add(timeNs, new Surroundings(plan.epochNs(), plan.own(), List.copyOf(linked)));
  }

  private boolean isLocked(int peer) {
    for (int address : locked) {
      if (address == peer) {
        return true;
      }
    }
    return false;
  }

  /** Sets the timers that lead up to an epoch. Both have a good part of an epoch to spare. */
  private void scheduleEpoch(long epochNs) {
    long previousNs = epochNs - topology.intervalNs();
    context.atLowPriority(previousNs + reportOffsetNs, this::report);
    context.atLowPriority(previousNs + planOffsetNs, _ -> planFor(epochNs));
  }

  private void report(long timeNs) {
    PositionReport report = PositionReporter.report(context.node, terminals, context.own, timeNs);
    if (report != null) {
      planner.hear(report);
      context.transmit(
          topology.positionsRadio(),
          Frame.BROADCAST,
          Frame.Kind.POSITION,
          Trace.NONE,
          report.bytes());
    }
  }

  /**
   * Switches to the next plan once its epoch has begun. This happens on demand, because a timer
   * would wake all nodes at once.
   */
  private void enterEpoch() {
    if (context.nowNs() >= nextEpochNs) {
      plan = nextPlan;
      setLocked(locked, nextEpochNs);
      nextEpochNs = Nanos.NEVER;
    }
  }

  private void planFor(long epochNs) {
    enterEpoch();
    TopologyPlanner.Plan next = null;
    if (pooled != null && context.present()) {
      pooled.await(epochNs);
      next = planner.plan(epochNs);
    }
    if (next != null) {
      context.sendToChannel(new AirMessage.Point(epochNs, radio, next.targets(), linksVersion));
    }
    nextPlan = next;
    nextEpochNs = epochNs;
    scheduleEpoch(epochNs + topology.intervalNs());
  }
}
