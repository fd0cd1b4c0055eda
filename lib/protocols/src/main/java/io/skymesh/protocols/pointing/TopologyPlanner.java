package io.skymesh.protocols.pointing;

import io.skymesh.api.Plugins;
import io.skymesh.core.PluginErrors;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.PluginSpec;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.LocalTopology;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Keeps the reports that one node has heard, and decides from them where its terminals point. */
public final class TopologyPlanner {
  /**
   * A report is forgotten after this many epochs, so two reports in a row can be lost without harm.
   */
  private static final int EPOCHS_REMEMBERED = 3;

  private final int address;
  private final Settings settings;
  private final HeardReports heard = new HeardReports();
  private final int[] targets;

  /**
   * What all planners of a run have in common.
   *
   * @param reach of the directional radio
   * @param communityM the range of the radio that carries position reports
   * @param predictNs how far past an epoch they look; 0 for not at all
   * @param weather the cells that they avoid
   */
  public record Settings(
      TopologyAlgorithm algorithm,
      Reach reach,
      double communityM,
      long intervalNs,
      long predictNs,
      List<WeatherCell> weather) {

    /** The algorithm that a scenario has chosen, with its settings. */
    public static TopologyAlgorithm configure(PluginSpec spec) {
      Plugins<TopologyAlgorithm> algorithms = Plugins.of(TopologyAlgorithm.class);
      return PluginErrors.requireResult(
          algorithms.get(spec.name()).configure(algorithms.settings(spec)),
          "configure",
          "topology algorithm",
          spec.name());
    }

    public static Settings of(RunConfig config, NetworkSpec.Topology topology) {
      return new Settings(
          configure(topology.algorithm()),
          config.dataRadio().reach(),
          config.radios().get(topology.positionsRadio()).reach().rangeM(),
          topology.intervalNs(),
          topology.predictNs(),
          topology.avoidWeather() ? config.weather() : List.of());
    }
  }

  /**
   * One node's decision for one epoch.
   *
   * @param own its own position, as others have it
   * @param targets an address or {@link AirMessage#NOBODY} for each terminal
   * @param peers the nodes that it points at
   */
  public record Plan(
      long epochNs, Fix own, int[] targets, List<Neighbour> peers, LocalTopology topology) {}

  public TopologyPlanner(int address, int terminals, Settings settings) {
    this.address = address;
    this.settings = settings;
    targets = new int[terminals];
    Arrays.fill(targets, AirMessage.NOBODY);
  }

  /** Takes a report. The node's own go in too, so that it sees itself as others see it. */
  public void hear(PositionReport report) {
    heard.put(report);
  }

  /** Where a node that has been heard lately is now; or null. */
  public @Nullable Fix locate(int node, long nowNs) {
    PositionReport report = heard.of(node);
    return report == null ? null : report.extrapolate(nowNs);
  }

  /** Decides for a coming epoch. Null if this node has not reported its own position lately. */
  public @Nullable Plan plan(long epochNs) {
    heard.forgetBefore(epochNs - EPOCHS_REMEMBERED * settings.intervalNs());
    Fix own = locate(address, epochNs);
    if (own == null) {
      return null;
    }
    CommunityLinks now = linksAt(own, epochNs);
    List<Integer> wanted = now.peers();
    if (wanted.size() > targets.length) {
      throw fault("more links than a node has terminals");
    }
    if (settings.predictNs() > 0) {
      long laterNs = epochNs + settings.predictNs();
      CommunityLinks later = linksAt(Objects.requireNonNull(locate(address, laterNs)), laterNs);
      List<Integer> ranked = PeerRanking.rank(Arrays.stream(targets).boxed().toList(), now, later);
      wanted = ranked.subList(0, Math.min(ranked.size(), targets.length));
    }
    List<Neighbour> peers = new ArrayList<>();
    for (int peer : wanted) {
      peers.add(new Neighbour(peer, now.community().members().get(now.member(peer)).position()));
    }
    assign(wanted);
    return new Plan(
        epochNs,
        own,
        targets.clone(),
        peers,
        new LocalTopology(now.community(), now.edges(), settings.communityM()));
  }

  /** Nodes inside a cell are left out, so that links are found around them. */
  private CommunityLinks linksAt(Fix own, long timeNs) {
    BiPredicate<Fix, Fix> blocked =
        (a, b) -> WeatherCell.firstBlocking(settings.weather(), a, b, timeNs) >= 0;
    List<Community.Member> members = new ArrayList<>(heard.size());
    int self = -1;
    for (int i = 0; i < heard.size(); i++) {
      PositionReport report = heard.get(i);
      Fix position = report.extrapolate(timeNs);
      if (report.terminals() > 0
          && position.distanceM(own) <= settings.communityM()
          && !blocked.test(position, position)) {
        self = report.address() == address ? members.size() : self;
        members.add(new Community.Member(report.address(), position, report.terminals()));
      }
    }
    Community community = new Community(members, settings.reach(), blocked);
    List<Edge> edges =
        self < 0
            ? List.of()
            : PluginErrors.requireResult(
                settings.algorithm().connect(community),
                "connect",
                "topology algorithm",
                settings.algorithm().name());
    for (Edge edge : edges) {
      if (edge == null
          || edge.a() == edge.b()
          || Math.min(edge.a(), edge.b()) < 0
          || Math.max(edge.a(), edge.b()) >= members.size()) {
        throw fault("an edge that does not join two members");
      }
    }
    return new CommunityLinks(community, edges, self);
  }

  /** A peer that stays keeps its terminal, and so its lock. New peers take what is free. */
  private void assign(List<Integer> peers) {
    List<Integer> wanted = new ArrayList<>(peers);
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
  }

  private RunFailedException fault(String choice) {
    return new RunFailedException("topology " + settings.algorithm().name() + " chose " + choice);
  }
}
