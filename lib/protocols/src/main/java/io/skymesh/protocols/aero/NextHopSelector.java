package io.skymesh.protocols.aero;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses where a packet goes next. */
final class NextHopSelector {
  static final int NOBODY = -1;

  /** For this long, a packet is not sent back to the neighbour that it came from. */
  private static final long NO_RETURN_NS = Nanos.SECOND;

  private static final Comparator<Candidate> BEST_FIRST =
      Comparator.comparingDouble(Candidate::seconds).thenComparingDouble(Candidate::distanceM);

  private final RouterContext node;
  private final AeroOptions options;
  private final NeighbourTable neighbours;
  private final LinkStateTable links;
  private final GroundNetwork ground;

  private record Candidate(int address, double seconds, double distanceM) {}

  NextHopSelector(
      RouterContext node, AeroOptions options, NeighbourTable neighbours, LinkStateTable links) {
    this.options = options;
    this.node = node;
    this.neighbours = neighbours;
    this.links = links;
    ground = new GroundNetwork(node);
  }

  /**
   * Addresses a packet for an aircraft to the stations first, if their ground network is its better
   * way. Only the source decides this, so a packet cannot swing between the two ways.
   */
  DataPacket steer(DataPacket data) {
    NpHeader header = data.header();
    if (!ground.exists()
        || data.from() != node.address()
        || neighbours.isStation(node.address())
        || header.destination() == NpHeader.ANY_STATION) {
      return data;
    }
    Fix here = node.position();
    if (here == null || alongKnownPath(data, here) != NOBODY) {
      return data;
    }
    Motion target = targetOf(header);
    boolean better =
        target == null ? choose(data) == NOBODY : ground.isShorter(here, target.at(node.nowNs()));
    DataPacket byGround = data.with(header.toward(NpHeader.ANY_STATION));
    return better && choose(byGround) != NOBODY ? byGround : data;
  }

  int choose(DataPacket data) {
    Motion own = neighbours.own();
    if (own == null) {
      return NOBODY;
    }
    Fix here = own.at(node.nowNs());
    int known = alongKnownPath(data, here);
    if (known != NOBODY) {
      return known;
    }
    NpHeader header = data.header();
    boolean onGround = ground.exists() && neighbours.isStation(node.address());
    int exit = onGround ? ground.exitFor(header.addressee()) : NOBODY;
    if (exit != NOBODY && exit != node.address() && !neighbours.hasFailed(exit)) {
      return exit;
    }
    List<Motion> targets = new ArrayList<>();
    for (int sink : sinksOf(header)) {
      Motion motion =
          Motion.newer(
              sink == header.addressee() ? header.target() : null, neighbours.motionOf(sink));
      if (motion != null) {
        targets.add(motion);
      }
    }
    return byIntercept(
        data,
        own,
        targets,
        neighbours.contacts(here).stream()
            .filter(contact -> isOpen(contact.address(), contact.congestion(), data))
            .filter(contact -> !onGround || !neighbours.isStation(contact.address()))
            .toList());
  }

  private List<Integer> sinksOf(NpHeader header) {
    return header.destination() == NpHeader.ANY_STATION
        ? node.missionPlan().stations()
        : List.of(header.destination());
  }

  /** The destination if it is in reach, or the first hop of an advertised path, or else nobody. */
  private int alongKnownPath(DataPacket data, Fix here) {
    NpHeader header = data.header();
    List<Integer> sinks = sinksOf(header);
    for (int sink : sinks) {
      if (neighbours.contact(sink, here) != null) {
        return sink;
      }
    }
    Motion target = header.target();
    if (target != null
        && header.destination() != NpHeader.ANY_STATION
        && neighbours.isSurelyInReach(header.destination(), target, here)) {
      return header.destination();
    }
    int planned = links.firstHop(sinks);
    if (planned != NOBODY
        && !neighbours.hasFailed(planned)
        && (sinks.contains(planned) || isOpen(planned, neighbours.congestionOf(planned), data))) {
      return planned;
    }
    return NOBODY;
  }

  /** The newer of the destination's motion in the header and the one that this node knows. */
  @Nullable Motion targetOf(NpHeader header) {
    return Motion.newer(header.target(), neighbours.motionOf(header.addressee()));
  }

  private boolean isOpen(int neighbour, int congestion, DataPacket data) {
    return data.header().priority() >= congestion
        && (neighbour != data.from() || node.nowNs() - data.arrivedNs() >= NO_RETURN_NS);
  }

  private int byIntercept(
      DataPacket data, Motion own, List<Motion> targets, List<NeighbourTable.Contact> open) {
    List<Candidate> ranked =
        open.stream()
            .map(contact -> candidate(contact.address(), contact.motion(), targets))
            .sorted(BEST_FIRST)
            .toList();
    if (!data.header().relayed() && !neighbours.isRelay(node.address())) {
      for (Candidate candidate : ranked) {
        if (neighbours.isRelay(candidate.address())) {
          return candidate.address();
        }
      }
    }
    Candidate staying = candidate(node.address(), own, targets);
    List<Candidate> better =
        ranked.stream().filter(candidate -> BEST_FIRST.compare(candidate, staying) < 0).toList();
    return better.isEmpty() ? NOBODY : better.get(data.spread() % better.size()).address();
  }

  /**
   * A node that would reach the destination after the packet has expired is no better than one that
   * never does. A ground station compares nodes by distance alone.
   */
  private Candidate candidate(int address, @Nullable Motion motion, List<Motion> targets) {
    Candidate best = new Candidate(address, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    if (motion == null) {
      return best;
    }
    long nowNs = node.nowNs();
    for (Motion target : targets) {
      double seconds = motion.timeToIntercept(target, node.reach().rangeM(), nowNs);
      boolean counts =
          seconds <= Nanos.toSeconds(options.holdNs()) && !neighbours.isStation(node.address());
      Candidate candidate =
          new Candidate(
              address,
              counts ? seconds : Double.POSITIVE_INFINITY,
              motion.at(nowNs).distanceM(target.at(nowNs)));
      best = BEST_FIRST.compare(candidate, best) < 0 ? candidate : best;
    }
    return best;
  }
}
