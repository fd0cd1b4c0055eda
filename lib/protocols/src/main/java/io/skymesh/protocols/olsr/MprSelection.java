package io.skymesh.protocols.olsr;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;

/** Chooses multipoint relays (MPRs), by the heuristic of section 8.3.1. */
final class MprSelection {
  static final int WILL_NEVER = 0;
  static final int WILL_ALWAYS = 7;

  /** A symmetric neighbour, and the strict two-hop neighbours that it reaches. */
  record Candidate(int address, int willingness, Set<Integer> twoHopNeighbours) {}

  private MprSelection() {}

  static Set<Integer> choose(List<Candidate> neighbours) {
    List<Candidate> willing =
        neighbours.stream().filter(candidate -> candidate.willingness() != WILL_NEVER).toList();
    Map<Integer, Integer> providers = new HashMap<>();
    willing.forEach(
        candidate ->
            candidate
                .twoHopNeighbours()
                .forEach(remote -> providers.merge(remote, 1, Integer::sum)));
    Set<Integer> uncovered = new HashSet<>(providers.keySet());
    Set<Integer> chosen = new TreeSet<>();
    for (Candidate candidate : willing) {
      if (candidate.willingness() == WILL_ALWAYS
          || candidate.twoHopNeighbours().stream()
              .anyMatch(remote -> providers.getOrDefault(remote, 0) == 1)) {
        chosen.add(candidate.address());
        uncovered.removeAll(candidate.twoHopNeighbours());
      }
    }
    ToLongFunction<Candidate> reach =
        candidate -> candidate.twoHopNeighbours().stream().filter(uncovered::contains).count();
    while (!uncovered.isEmpty()) {
      Candidate best =
          willing.stream()
              .filter(candidate -> reach.applyAsLong(candidate) > 0)
              .max(
                  Comparator.comparingInt(Candidate::willingness)
                      .thenComparingLong(reach)
                      .thenComparingInt(candidate -> candidate.twoHopNeighbours().size()))
              .orElseThrow();
      chosen.add(best.address());
      uncovered.removeAll(best.twoHopNeighbours());
    }
    return chosen;
  }
}
