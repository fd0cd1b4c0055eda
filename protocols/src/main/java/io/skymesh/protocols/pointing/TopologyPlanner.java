package io.skymesh.protocols.pointing;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps the reports that one node has heard, and decides from them where its terminals point. */
public final class TopologyPlanner {
  /** A report this many epochs old is forgotten, so two in a row may be lost without harm. */
  private static final int EPOCHS_REMEMBERED = 3;

  private final int address;
  private final TopologyAlgorithm algorithm;
  private final Reach reach;
  private final double communityM;
  private final long intervalNs;
  private final Map<Integer, PositionReport> heard = new HashMap<>();
  private final int[] targets;

  /**
   * One node's decision for one epoch.
   *
   * @param own its own position, as others have it
   * @param targets an address or {@link AirMessage#NOBODY} for each terminal
   * @param peers the nodes that it points at
   */
  public record Plan(long epochNs, Fix own, int[] targets, List<Neighbour> peers) {}

  /**
   * Makes the planner of one node.
   *
   * @param communityM the range of the radio that carries position reports
   */
  public TopologyPlanner(
      int address,
      TopologyAlgorithm algorithm,
      RadioSpec radio,
      double communityM,
      long intervalNs) {
    this.address = address;
    this.algorithm = algorithm;
    this.reach = radio.reach();
    this.communityM = communityM;
    this.intervalNs = intervalNs;
    this.targets = new int[radio.terminals()];
    Arrays.fill(targets, AirMessage.NOBODY);
  }

  /** Takes a report. The node's own go in too, so that it sees itself as others see it. */
  public void hear(PositionReport report) {
    heard.merge(
        report.address(), report, (old, fresh) -> fresh.timeNs() > old.timeNs() ? fresh : old);
  }

  /** Where a node that has been heard lately is now; or null. */
  public @Nullable Fix locate(int node, long nowNs) {
    PositionReport report = heard.get(node);
    return report == null ? null : report.extrapolate(nowNs);
  }

  /** Decides for a coming epoch. Null if this node has not reported its own position lately. */
  public @Nullable Plan plan(long epochNs) {
    heard.values().removeIf(report -> epochNs - report.timeNs() > EPOCHS_REMEMBERED * intervalNs);
    Fix own = locate(address, epochNs);
    if (own == null) {
      return null;
    }
    List<Community.Member> members = new ArrayList<>();
    for (PositionReport report : heard.values()) {
      Fix position = report.extrapolate(epochNs);
      if (report.terminals() > 0 && position.distanceM(own) <= communityM) {
        members.add(new Community.Member(report.address(), position, report.terminals()));
      }
    }
    members.sort(Comparator.comparingInt(Community.Member::address));
    List<Neighbour> peers = new ArrayList<>();
    for (Edge edge : algorithm.connect(new Community(members, reach))) {
      Community.Member a = members.get(edge.a());
      Community.Member b = members.get(edge.b());
      if (a.address() == address || b.address() == address) {
        Community.Member peer = a.address() == address ? b : a;
        peers.add(new Neighbour(peer.address(), peer.position()));
      }
    }
    assign(peers.stream().map(Neighbour::address).collect(Collectors.toCollection(ArrayList::new)));
    return new Plan(epochNs, own, targets.clone(), peers);
  }

  /** A peer that stays keeps its terminal, and so its lock. New peers take what is free. */
  private void assign(List<Integer> wanted) {
    for (int i = 0; i < targets.length; i++) {
      if (!wanted.remove(Integer.valueOf(targets[i]))) {
        targets[i] = AirMessage.NOBODY;
      }
    }
    for (int i = 0; i < targets.length && !wanted.isEmpty(); i++) {
      if (targets[i] == AirMessage.NOBODY) {
        targets[i] = wanted.removeFirst();
      }
    }
    if (!wanted.isEmpty()) {
      throw new RunFailedException(
          "topology " + algorithm.name() + " chose more links than a node has terminals");
    }
  }
}
