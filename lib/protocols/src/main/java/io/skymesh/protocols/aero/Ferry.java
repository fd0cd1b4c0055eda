package io.skymesh.protocols.aero;

import io.skymesh.core.DropReason;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Carries packets for which this node is the best place, until there is a better one. It drops at
 * the tail.
 */
final class Ferry {
  private static final long REVIEW_NS = 50 * Nanos.MILLISECOND;

  private final RouterContext node;
  private final AeroOptions options;
  private final Outbox outbox;
  private final Predicate<Cargo> canLeave;
  private final Consumer<Cargo> outlet;
  private final int capacity;

  /** Packets that would get the same answer share a line, so that a review asks once for each. */
  private final Map<List<Integer>, Deque<Cargo>> lines = new LinkedHashMap<>();

  private int size;
  private boolean timed;

  Ferry(
      RouterContext node,
      AeroOptions options,
      Outbox outbox,
      Predicate<Cargo> canLeave,
      Consumer<Cargo> outlet) {
    this.options = options;
    this.node = node;
    this.outbox = outbox;
    this.canLeave = canLeave;
    this.outlet = outlet;
    capacity = options.ferryPackets();
  }

  int size() {
    return size;
  }

  boolean isNearlyFull() {
    return capacity > 0 && size >= capacity - capacity / 4;
  }

  boolean holdsFor(int destination) {
    return lines.keySet().stream().anyMatch(key -> key.getFirst() == destination);
  }

  void hold(Cargo cargo) {
    if (size == capacity) {
      node.drop(cargo.payload(), capacity == 0 ? DropReason.NO_ROUTE : DropReason.BUFFER_FULL);
      return;
    }
    Envelope envelope = cargo.envelope();
    node.count("ferried");
    lines
        .computeIfAbsent(
            List.of(envelope.destination(), envelope.priority()), _ -> new ArrayDeque<>())
        .addLast(cargo);
    size++;
    time(REVIEW_NS);
  }

  private void time(long delayNs) {
    if (!timed && size > 0) {
      timed = true;
      node.schedule(delayNs, this::review);
    }
  }

  private void review() {
    long oldestNs = node.nowNs() - options.holdNs();
    for (Deque<Cargo> line : List.copyOf(lines.values())) {
      for (int left = line.size(); left > 0; left--) {
        if (line.getFirst().arrivedNs() <= oldestNs) {
          size--;
          node.drop(line.removeFirst().payload(), DropReason.NO_ROUTE);
        } else if (outbox.isSlack() && canLeave.test(line.getFirst())) {
          size--;
          outlet.accept(line.removeFirst());
        } else {
          break;
        }
      }
    }
    lines.values().removeIf(Deque::isEmpty);
    timed = false;
    time(outbox.isSlack() ? REVIEW_NS : REVIEW_NS / 10);
  }
}
