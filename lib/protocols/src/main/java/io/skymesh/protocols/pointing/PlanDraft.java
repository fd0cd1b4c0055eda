package io.skymesh.protocols.pointing;

import io.skymesh.core.PluginErrors;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Works out one node's peers for one epoch. It depends only on what it is given and changes
 * nothing, so it has the same result on any thread and at any time.
 *
 * @param held whom the node's terminals point at
 * @param previous the last epoch's choice, which is used again if the community is the same
 */
record PlanDraft(
    int address,
    TopologyPlanner.Settings settings,
    long epochNs,
    HeardReports.Snapshot heard,
    int[] held,
    @Nullable Choice previous)
    implements Callable<PlanDraft.Result> {
  /**
   * A report is forgotten after this many epochs, so two reports in a row can be lost without harm.
   */
  private static final int EPOCHS_REMEMBERED = 3;

  /**
   * A node's peers.
   *
   * @param members the community from which they were chosen; none if the node moves, because the
   *     community then never comes again
   */
  record Choice(
      Fix own, List<Community.Member> members, List<Neighbour> peers, LocalTopology topology) {}

  /** The reports that are still remembered. There is no choice if the node's own is not. */
  static final class Result {
    final HeardReport[] reports;
    final @Nullable Choice choice;

    private Result(HeardReport[] reports, @Nullable Choice choice) {
      this.reports = reports;
      this.choice = choice;
    }
  }

  @Override
  public Result call() {
    HeardReport[] reports = heard.latestSince(epochNs - EPOCHS_REMEMBERED * settings.intervalNs());
    HeardReport own = HeardReports.find(reports, address);
    return new Result(reports, own == null ? null : choose(own, reports));
  }

  private Choice choose(HeardReport own, HeardReport[] reports) {
    Community community = communityAt(own, reports, epochNs);
    if (previous != null
        && settings.predictNs() == 0
        && settings.weather().isEmpty()
        && areEqual(previous.members(), community.members())) {
      return previous;
    }
    CommunityLinks now = linksOf(community);
    List<Integer> wanted = now.peers();
    if (wanted.size() > held.length) {
      throw fault("more links than a node has terminals");
    }
    if (settings.predictNs() > 0) {
      CommunityLinks later = linksOf(communityAt(own, reports, epochNs + settings.predictNs()));
      List<Integer> ranked = PeerRanking.rank(Arrays.stream(held).boxed().toList(), now, later);
      wanted = ranked.subList(0, Math.min(ranked.size(), held.length));
    }
    List<Neighbour> peers = new ArrayList<>(wanted.size());
    for (int peer : wanted) {
      peers.add(new Neighbour(peer, community.members().get(now.member(peer)).position()));
    }
    return new Choice(
        own.memberAt(epochNs).position(),
        own.report.drift().length() == 0 ? community.members() : List.of(),
        peers,
        new LocalTopology(community, now.edges(), settings.communityM()));
  }

  /** Nodes inside a cell are left out, so that links are found around them. */
  private Community communityAt(HeardReport own, HeardReport[] reports, long timeNs) {
    List<WeatherCell> weather = settings.weather();
    BiPredicate<Fix, Fix> blocked =
        (a, b) -> !weather.isEmpty() && WeatherCell.firstBlocking(weather, a, b, timeNs) >= 0;
    Fix here = own.memberAt(timeNs).position();
    List<Community.Member> members = new ArrayList<>(reports.length);
    for (HeardReport report : reports) {
      Community.Member member = report.memberAt(timeNs);
      Fix position = member.position();
      if (member.terminals() > 0
          && position.distanceM(here) <= settings.communityM()
          && !blocked.test(position, position)) {
        members.add(member);
      }
    }
    return new Community(members, settings.reach(), blocked);
  }

  private CommunityLinks linksOf(Community community) {
    int self = CommunityLinks.member(community, address);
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
          || Math.max(edge.a(), edge.b()) >= community.members().size()) {
        throw fault("an edge that does not join two members");
      }
    }
    return new CommunityLinks(community, edges, self);
  }

  /** A record's own equals would make every daemon generate code when it starts. */
  private static boolean areEqual(List<Community.Member> these, List<Community.Member> those) {
    boolean equal = !these.isEmpty() && these.size() == those.size();
    for (int i = 0; equal && i < these.size(); i++) {
      Community.Member a = these.get(i);
      Community.Member b = those.get(i);
      equal =
          a.address() == b.address()
              && a.terminals() == b.terminals()
              && a.position().altM() == b.position().altM()
              && a.position().up().distanceTo(b.position().up()) == 0;
    }
    return equal;
  }

  private RunFailedException fault(String choice) {
    return new RunFailedException("topology " + settings.algorithm().name() + " chose " + choice);
  }
}
