package io.skymesh.protocols.aero;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses where a packet goes next. */
final class NextHops {
  static final int NOBODY = -1;

  /** For so long, a packet does not go back where it came from. */
  private static final long NO_RETURN_NS = Nanos.SECOND;

  private static final Comparator<Prospect> BEST_FIRST =
      Comparator.comparingDouble(Prospect::seconds).thenComparingDouble(Prospect::distanceM);

  private final RouterContext node;
  private final AeroOptions options;
  private final Picture picture;
  private final LinkMap links;

  private record Prospect(int address, double seconds, double distanceM) {}

  NextHops(RouterContext node, AeroOptions options, Picture picture, LinkMap links) {
    this.options = options;
    this.node = node;
    this.picture = picture;
    this.links = links;
  }

  int choose(Cargo cargo) {
    Motion own = picture.own();
    if (own == null) {
      return NOBODY;
    }
    Fix here = own.at(node.nowNs());
    Envelope envelope = cargo.envelope();
    List<Integer> sinks =
        envelope.destination() == Envelope.ANY_STATION
            ? node.missionPlan().stations()
            : List.of(envelope.destination());
    for (int sink : sinks) {
      if (picture.contact(sink, here) != null) {
        return sink;
      }
    }
    Motion target = envelope.target();
    if (target != null
        && envelope.destination() != Envelope.ANY_STATION
        && picture.isSurelyInReach(envelope.destination(), target, here)) {
      return envelope.destination();
    }
    int planned = links.firstHop(sinks);
    if (planned != NOBODY
        && !picture.hasFailed(planned)
        && (sinks.contains(planned) || isOpen(planned, picture.congestionOf(planned), cargo))) {
      return planned;
    }
    List<Motion> targets = new ArrayList<>();
    for (int sink : sinks) {
      Motion motion =
          Motion.newer(sink == envelope.addressee() ? target : null, picture.motionOf(sink));
      if (motion != null) {
        targets.add(motion);
      }
    }
    return byIntercept(
        cargo,
        own,
        targets,
        picture.contacts(here).stream()
            .filter(contact -> isOpen(contact.address(), contact.congestion(), cargo))
            .toList());
  }

  /** The fresher of what the packet and this node know. */
  @Nullable Motion targetOf(Envelope envelope) {
    return Motion.newer(envelope.target(), picture.motionOf(envelope.addressee()));
  }

  private boolean isOpen(int neighbour, int congestion, Cargo cargo) {
    return cargo.envelope().priority() >= congestion
        && (neighbour != cargo.from() || node.nowNs() - cargo.arrivedNs() >= NO_RETURN_NS);
  }

  private int byIntercept(
      Cargo cargo, Motion own, List<Motion> targets, List<Picture.Contact> open) {
    List<Prospect> ranked =
        open.stream()
            .map(contact -> prospect(contact.address(), contact.motion(), targets))
            .sorted(BEST_FIRST)
            .toList();
    if (!cargo.envelope().relayed() && !picture.isRelay(node.address())) {
      for (Prospect prospect : ranked) {
        if (picture.isRelay(prospect.address())) {
          return prospect.address();
        }
      }
    }
    Prospect staying = prospect(node.address(), own, targets);
    List<Prospect> better =
        ranked.stream().filter(prospect -> BEST_FIRST.compare(prospect, staying) < 0).toList();
    return better.isEmpty() ? NOBODY : better.get(cargo.spread() % better.size()).address();
  }

  /**
   * A node that would arrive after the packet has expired is no better than one that never does. A
   * ground station goes by distance.
   */
  private Prospect prospect(int address, @Nullable Motion motion, List<Motion> targets) {
    Prospect best = new Prospect(address, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    if (motion == null) {
      return best;
    }
    long nowNs = node.nowNs();
    for (Motion target : targets) {
      double seconds = motion.timeToIntercept(target, node.reach().rangeM(), nowNs);
      boolean counts =
          seconds <= Nanos.toSeconds(options.holdNs()) && !picture.isStation(node.address());
      Prospect prospect =
          new Prospect(
              address,
              counts ? seconds : Double.POSITIVE_INFINITY,
              motion.at(nowNs).distanceM(target.at(nowNs)));
      best = BEST_FIRST.compare(prospect, best) < 0 ? prospect : best;
    }
    return best;
  }
}
