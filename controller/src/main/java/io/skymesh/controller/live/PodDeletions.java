package io.skymesh.controller.live;

import io.skymesh.controller.live.Roster.Seat;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries out a scenario's {@code deletePod} events so that no count is lost. The channel stops
 * serving the pod's nodes, they halt and hand in their tallies, and only then does the pod go.
 */
final class PodDeletions {
  /** For frames on their way to the nodes to arrive. */
  private static final long SETTLE_NS = 100 * Nanos.MILLISECOND;

  private final Roster roster;
  private final Venue venue;

  /** A node that is added later has no pod. */
  private final List<Seat> planned;

  private final List<Deletion> pending = new ArrayList<>();

  private static final class Deletion {
    final Placement.Position pod;
    final long atNs;
    long detachedNs = Nanos.NEVER;
    boolean halting;

    Deletion(Placement.Position pod, long atNs) {
      this.pod = pod;
      this.atNs = atNs;
    }
  }

  PodDeletions(List<Scenario.PodDeletion> events, Roster roster, Venue venue) {
    this.roster = roster;
    this.venue = venue;
    planned = List.copyOf(roster.nodes());
    events.forEach(
        event ->
            pending.add(new Deletion(venue.pods().placement().podOf(event.node()), event.atNs())));
  }

  /** Whether one has begun and is not through. */
  boolean busy() {
    return pending.stream().anyMatch(deletion -> deletion.detachedNs != Nanos.NEVER);
  }

  void advance(long timeNs, long nowNs) {
    pending.removeIf(deletion -> deletion.atNs <= timeNs && step(deletion, nowNs));
  }

  /** Says whether it is through. One whose pod is away already has nothing to do. */
  private boolean step(Deletion deletion, long nowNs) {
    List<Seat> seats =
        planned.stream()
            .filter(seat -> venue.pods().placement().podOf(seat.address).equals(deletion.pod))
            .toList();
    if (seats.stream().anyMatch(seat -> seat.readyOn == null)) {
      return true;
    }
    if (deletion.detachedNs == Nanos.NEVER) {
      deletion.detachedNs = nowNs;
      seats.forEach(seat -> roster.tellShards(new ControlMessage.Detach(seat.address)));
    } else if (!deletion.halting && nowNs - deletion.detachedNs >= SETTLE_NS) {
      deletion.halting = true;
      seats.forEach(seat -> seat.send(new ControlMessage.Poll(ControlMessage.UNASKED, true)));
    } else if (seats.stream().allMatch(seat -> seat.halted)) {
      seats.forEach(seat -> roster.lose(seat, nowNs));
      venue.pods().delete(deletion.pod);
      return true;
    }
    return false;
  }
}
