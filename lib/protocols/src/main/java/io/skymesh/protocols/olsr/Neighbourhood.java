package io.skymesh.protocols.olsr;

import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Link sensing, and the sets of neighbours, two-hop neighbours and selectors (sections 7 and 8).
 */
final class Neighbourhood {
  private static final long PAST = Long.MIN_VALUE;

  private final RouterContext node;
  private final Expiry expiry;
  private final long holdNs;
  private final Map<Integer, Link> links = new TreeMap<>();

  /** Until when each thing that is known of one neighbour holds. */
  private static final class Link {
    final Map<Integer, Long> beyondNs = new TreeMap<>();
    long symmetricNs = PAST;
    long heardNs = PAST;
    long keptNs = PAST;
    long selectorNs = PAST;
    int willingness;
  }

  Neighbourhood(RouterContext node, Expiry expiry, long holdNs) {
    this.node = node;
    this.expiry = expiry;
    this.holdNs = holdNs;
  }

  boolean isSymmetric(int address) {
    Link link = links.get(address);
    return link != null && link.symmetricNs > node.nowNs();
  }

  boolean isSelector(int address) {
    Link link = links.get(address);
    return link != null && isSymmetric(address) && link.selectorNs > node.nowNs();
  }

  List<Integer> selectors() {
    return links.keySet().stream().filter(this::isSelector).toList();
  }

  void onHello(int from, long validNs, Hello hello) {
    Link link = links.computeIfAbsent(from, _ -> new Link());
    if (!isSymmetric(from)) {
      lose(link);
    }
    long untilNs = node.nowNs() + validNs;
    int own = hello.codes().getOrDefault(node.address(), 0);
    if ((own & 3) == Hello.LOST_LINK) {
      lose(link);
    } else if ((own & 3) != 0) {
      link.symmetricNs = untilNs;
      link.keptNs = untilNs + holdNs;
    }
    link.heardNs = untilNs;
    link.keptNs = Math.max(link.keptNs, untilNs);
    link.willingness = hello.willingness();
    if (isSymmetric(from)) {
      link.selectorNs = own >> 2 == Hello.MPR_NEIGH ? untilNs : link.selectorNs;
      hello
          .codes()
          .forEach(
              (address, code) -> {
                if (code >> 2 == Hello.NOT_NEIGH) {
                  link.beyondNs.remove(address);
                } else if (address != node.address()) {
                  link.beyondNs.put(address, untilNs);
                }
              });
    }
    expiry.onChange();
  }

  void onLinkFailure(int address) {
    Link link = links.get(address);
    if (link != null) {
      lose(link);
      link.heardNs = PAST;
      link.keptNs = node.nowNs() + holdNs;
      expiry.onChange();
    }
  }

  /** The symmetric neighbours, each with the nodes two hops away behind it. */
  List<Relays.Candidate> candidates() {
    links.values().removeIf(link -> link.keptNs <= node.nowNs());
    List<Relays.Candidate> candidates = new ArrayList<>();
    links.forEach(
        (address, link) -> {
          if (expiry.holds(link.symmetricNs)) {
            link.beyondNs.values().removeIf(untilNs -> !expiry.holds(untilNs));
            Set<Integer> beyond = new TreeSet<>(link.beyondNs.keySet());
            beyond.removeIf(this::isSymmetric);
            candidates.add(new Relays.Candidate(address, link.willingness, beyond));
          }
        });
    return candidates;
  }

  /** What a HELLO says of each link (6.2). */
  Map<Integer, Integer> codes() {
    Set<Integer> relays = Relays.choose(candidates());
    Map<Integer, Integer> codes = new TreeMap<>();
    links.forEach(
        (address, link) ->
            codes.put(
                address,
                isSymmetric(address)
                    ? Hello.code(
                        relays.contains(address) ? Hello.MPR_NEIGH : Hello.SYM_NEIGH,
                        Hello.SYM_LINK)
                    : Hello.code(
                        Hello.NOT_NEIGH,
                        link.heardNs > node.nowNs() ? Hello.ASYM_LINK : Hello.LOST_LINK)));
    return codes;
  }

  private static void lose(Link link) {
    link.symmetricNs = PAST;
    link.selectorNs = PAST;
    link.beyondNs.clear();
  }
}
