package io.skymesh.protocols.aero;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The links that ground stations have advertised, and the cheapest paths over those that are up
 * now.
 */
final class LinkStateTable {
  /** The cost of the ground network between two stations. A radio link costs 10 to 20. */
  private static final int GROUND_COST = 1;

  private final RouterContext node;
  private final Map<Integer, Advertised> links = new TreeMap<>();
  private final Map<Integer, Path> paths = new HashMap<>();
  private long validUntilNs = Nanos.NEVER;

  private record Advertised(long updateNs, Update.Link link) {}

  private record Path(int to, int firstHop, long cost) {}

  LinkStateTable(RouterContext node) {
    this.node = node;
  }

  void learn(long updateNs, Update.Link link) {
    links.merge(
        link.key(),
        new Advertised(updateNs, link),
        (old, advertised) -> old.updateNs() > updateNs ? old : advertised);
    validUntilNs = Long.MIN_VALUE;
  }

  /** Forgets the links that a complete periodic update has left out. */
  void forgetBefore(long updateNs) {
    if (links.values().removeIf(advertised -> advertised.updateNs() < updateNs)) {
      validUntilNs = Long.MIN_VALUE;
    }
  }

  /**
   * The first hop towards the nearest of some nodes, or {@link NextHopSelector#NOBODY} if there is
   * no path.
   */
  int firstHop(List<Integer> destinations) {
    if (node.nowNs() >= validUntilNs) {
      search(present());
    }
    return destinations.stream()
        .flatMap(to -> Stream.ofNullable(paths.get(to)))
        .min(Comparator.comparingLong(Path::cost))
        .map(Path::firstHop)
        .orElse(NextHopSelector.NOBODY);
  }

  /**
   * The links that are up now, listed under both of their ends. The result is valid until a link
   * starts or expires.
   */
  private Map<Integer, List<Update.Link>> present() {
    long nowNs = node.nowNs();
    validUntilNs = Nanos.NEVER;
    Map<Integer, List<Update.Link>> byEnd = new HashMap<>();
    for (Advertised advertised : links.values()) {
      Update.Link link = advertised.link();
      if (nowNs < link.startNs()) {
        validUntilNs = Math.min(validUntilNs, link.startNs());
      } else if (nowNs < link.expiryNs()) {
        validUntilNs = Math.min(validUntilNs, link.expiryNs());
        byEnd.computeIfAbsent(link.a(), _ -> new ArrayList<>()).add(link);
        byEnd.computeIfAbsent(link.b(), _ -> new ArrayList<>()).add(link);
      }
    }
    List<Integer> stations = links.isEmpty() ? List.of() : node.missionPlan().stations();
    for (int a : stations) {
      for (int b : stations) {
        if (a != b) {
          byEnd
              .computeIfAbsent(a, _ -> new ArrayList<>())
              .add(new Update.Link(a, b, 0, Nanos.NEVER, GROUND_COST));
        }
      }
    }
    return byEnd;
  }

  /** Dijkstra's algorithm. */
  private void search(Map<Integer, List<Update.Link>> byEnd) {
    paths.clear();
    PriorityQueue<Path> frontier =
        new PriorityQueue<>(Comparator.comparingLong(Path::cost).thenComparingInt(Path::firstHop));
    frontier.add(new Path(node.address(), NextHopSelector.NOBODY, 0));
    while (!frontier.isEmpty()) {
      Path path = frontier.remove();
      if (paths.putIfAbsent(path.to(), path) != null) {
        continue;
      }
      for (Update.Link link : byEnd.getOrDefault(path.to(), List.of())) {
        int other = link.a() == path.to() ? link.b() : link.a();
        if (!paths.containsKey(other)) {
          frontier.add(
              new Path(
                  other,
                  path.firstHop() == NextHopSelector.NOBODY ? other : path.firstHop(),
                  path.cost() + link.cost()));
        }
      }
    }
  }
}
