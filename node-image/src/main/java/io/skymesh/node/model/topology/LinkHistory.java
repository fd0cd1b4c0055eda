package io.skymesh.node.model.topology;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.Surroundings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node's surroundings over the last few seconds, so that a router can look at a past time. */
final class LinkHistory {
  private record Entry(long sinceNs, @Nullable Surroundings surroundings) {}

  private final List<Entry> entries = new ArrayList<>();

  /** A copy of the last entry, which a router asks for at every hop. */
  private long latestSinceNs = Nanos.NEVER;

  private @Nullable Surroundings latest;

  /**
   * Records a change. If its time is not after that of the last change, it replaces the last
   * change, so that the entries stay in order of time.
   */
  void add(long timeNs, @Nullable Surroundings surroundings) {
    long sinceNs = timeNs;
    if (!entries.isEmpty() && entries.getLast().sinceNs() >= timeNs) {
      sinceNs = entries.removeLast().sinceNs();
    }
    entries.add(new Entry(sinceNs, surroundings));
    latestSinceNs = sinceNs;
    latest = surroundings;
    while (entries.size() > 1 && entries.get(1).sinceNs() <= sinceNs - RouterContext.MEMORY_NS) {
      entries.removeFirst();
    }
  }

  @Nullable Surroundings at(long timeNs) {
    if (timeNs >= latestSinceNs) {
      return latest;
    }
    for (int i = entries.size() - 2; i >= 0; i--) {
      if (entries.get(i).sinceNs() <= timeNs) {
        return entries.get(i).surroundings();
      }
    }
    return null;
  }
}
