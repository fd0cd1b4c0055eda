package io.skymesh.protocols.olsr;

import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The link set, and the neighbour, two-hop neighbour and MPR selector sets (sections 7 and 8). */
final class Neighbourhood {
  private static final long PAST = Long.MIN_VALUE;

  private final RouterContext node;
  private final RouteExpiry expiry;
  private final long holdNs;
  private final Map<Integer, Link> links = new TreeMap<>();

  /** The tuples that concern one neighbour, each as the time at which it expires. */
  private static final class Link {
    final TwoHopTuples twoHop = new TwoHopTuples();
    long symmetricUntilNs = PAST;
    long asymmetricUntilNs = PAST;
    long untilNs = PAST;
    long selectorUntilNs = PAST;
    int willingness;
  }

  Neighbourhood(RouterContext node, RouteExpiry expiry, long holdNs) {
    this.node = node;
    this.expiry = expiry;
    this.holdNs = holdNs;
  }

  boolean isSymmetric(int address) {
    Link link = links.get(address);
    return link != null && link.symmetricUntilNs > node.nowNs();
  }

  boolean isSelector(int address) {
    Link link = links.get(address);
    return link != null && isSymmetric(address) && link.selectorUntilNs > node.nowNs();
  }

  List<Integer> selectors() {
    return links.keySet().stream().filter(this::isSelector).toList();
  }

  void onHello(int from, long validNs, Hello hello) {
    Link link = links.computeIfAbsent(from, _ -> new Link());
    if (!isSymmetric(from)) {
      clearSymmetry(link);
    }
    long untilNs = node.nowNs() + validNs;
    int own = hello.codeOf(node.address());
    if ((own & 3) == Hello.LOST_LINK) {
      clearSymmetry(link);
    } else if ((own & 3) != 0) {
      link.symmetricUntilNs = untilNs;
      link.untilNs = untilNs + holdNs;
    }
    link.asymmetricUntilNs = untilNs;
    link.untilNs = Math.max(link.untilNs, untilNs);
    link.willingness = hello.willingness();
    if (isSymmetric(from)) {
      link.selectorUntilNs = own >> 2 == Hello.MPR_NEIGH ? untilNs : link.selectorUntilNs;
      link.twoHop.update(hello, node.address(), untilNs);
    }
    expiry.onChange();
  }

  void onLinkFailure(int address) {
    Link link = links.get(address);
    if (link != null) {
      clearSymmetry(link);
      link.asymmetricUntilNs = PAST;
      link.untilNs = node.nowNs() + holdNs;
      expiry.onChange();
    }
  }

  /** The symmetric neighbours, each with the nodes two hops away behind it. */
  List<MprSelection.Candidate> candidates() {
    links.values().removeIf(link -> link.untilNs <= node.nowNs());
    BitSet symmetric = new BitSet();
    links.forEach((address, link) -> symmetric.set(address, link.symmetricUntilNs > node.nowNs()));
    List<MprSelection.Candidate> candidates = new ArrayList<>();
    links.forEach(
        (address, link) -> {
          if (expiry.dependOn(link.symmetricUntilNs)) {
            BitSet twoHopNeighbours = link.twoHop.valid(expiry);
            twoHopNeighbours.andNot(symmetric);
            candidates.add(new MprSelection.Candidate(address, link.willingness, twoHopNeighbours));
          }
        });
    return candidates;
  }

  /** The link code that a HELLO gives each link (section 6.2). */
  Map<Integer, Integer> codes() {
    Set<Integer> mprs = MprSelection.choose(candidates());
    Map<Integer, Integer> codes = new TreeMap<>();
    links.forEach(
        (address, link) ->
            codes.put(
                address,
                isSymmetric(address)
                    ? Hello.code(
                        mprs.contains(address) ? Hello.MPR_NEIGH : Hello.SYM_NEIGH, Hello.SYM_LINK)
                    : Hello.code(
                        Hello.NOT_NEIGH,
                        link.asymmetricUntilNs > node.nowNs()
                            ? Hello.ASYM_LINK
                            : Hello.LOST_LINK)));
    return codes;
  }

  private static void clearSymmetry(Link link) {
    link.symmetricUntilNs = PAST;
    link.selectorUntilNs = PAST;
    link.twoHop.clear();
  }
}
