package io.skymesh.protocols.olsr;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Chooses multipoint relays (MPRs), by the heuristic of section 8.3.1. */
final class MprSelection {
  static final int WILL_NEVER = 0;
  static final int WILL_ALWAYS = 7;

  /** A symmetric neighbour, and the strict two-hop neighbours that it reaches. */
  record Candidate(int address, int willingness, BitSet twoHopNeighbours) {}

  private MprSelection() {}

  static Set<Integer> choose(List<Candidate> neighbours) {
    List<Candidate> willing =
        neighbours.stream().filter(candidate -> candidate.willingness() != WILL_NEVER).toList();
    BitSet uncovered = new BitSet();
    BitSet withSeveralProviders = new BitSet();
    for (Candidate candidate : willing) {
      withSeveralProviders.or(reached(candidate, uncovered));
      uncovered.or(candidate.twoHopNeighbours());
    }
    BitSet withOneProvider = (BitSet) uncovered.clone();
    withOneProvider.andNot(withSeveralProviders);
    Set<Integer> chosen = new TreeSet<>();
    for (Candidate candidate : willing) {
      if (candidate.willingness() == WILL_ALWAYS
          || candidate.twoHopNeighbours().intersects(withOneProvider)) {
        chosen.add(candidate.address());
        uncovered.andNot(candidate.twoHopNeighbours());
      }
    }
    while (!uncovered.isEmpty()) {
      Candidate best =
          willing.stream()
              .filter(candidate -> candidate.twoHopNeighbours().intersects(uncovered))
              .max(
                  Comparator.comparingInt(Candidate::willingness)
                      .thenComparingInt(candidate -> reached(candidate, uncovered).cardinality())
                      .thenComparingInt(candidate -> candidate.twoHopNeighbours().cardinality()))
              .orElseThrow();
      chosen.add(best.address());
      uncovered.andNot(best.twoHopNeighbours());
    }
    return chosen;
  }

  /** Those of some nodes that a candidate reaches. */
  private static BitSet reached(Candidate candidate, BitSet nodes) {
    BitSet both = (BitSet) nodes.clone();
    both.and(candidate.twoHopNeighbours());
    return both;
  }
}
