package io.skymesh.protocols.olsr;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;

/** Chooses multipoint relays, by the heuristic of section 8.3.1. */
final class Relays {
  static final int WILL_NEVER = 0;
  static final int WILL_ALWAYS = 7;

  /** A symmetric neighbour, and those of its own that are neither this node nor its neighbours. */
  record Candidate(int address, int willingness, Set<Integer> beyond) {}

  private Relays() {}

  static Set<Integer> choose(List<Candidate> neighbours) {
    List<Candidate> willing =
        neighbours.stream().filter(candidate -> candidate.willingness() != WILL_NEVER).toList();
    Map<Integer, Integer> providers = new HashMap<>();
    willing.forEach(
        candidate -> candidate.beyond().forEach(far -> providers.merge(far, 1, Integer::sum)));
    Set<Integer> uncovered = new HashSet<>(providers.keySet());
    Set<Integer> chosen = new TreeSet<>();
    for (Candidate candidate : willing) {
      if (candidate.willingness() == WILL_ALWAYS
          || candidate.beyond().stream().anyMatch(far -> providers.getOrDefault(far, 0) == 1)) {
        chosen.add(candidate.address());
        uncovered.removeAll(candidate.beyond());
      }
    }
    ToLongFunction<Candidate> reach =
        candidate -> candidate.beyond().stream().filter(uncovered::contains).count();
    while (!uncovered.isEmpty()) {
      Candidate best =
          willing.stream()
              .filter(candidate -> reach.applyAsLong(candidate) > 0)
              .max(
                  Comparator.comparingInt(Candidate::willingness)
                      .thenComparingLong(reach)
                      .thenComparingInt(candidate -> candidate.beyond().size()))
              .orElseThrow();
      chosen.add(best.address());
      uncovered.removeAll(best.beyond());
    }
    return chosen;
  }
}
