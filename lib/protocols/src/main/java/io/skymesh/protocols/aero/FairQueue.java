package io.skymesh.protocols.aero;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Self-clocked weighted fair queuing. Each priority has twice the weight of the one below. */
final class FairQueue<T> {
  private final List<Deque<Entry<T>>> classes =
      Stream.<Deque<Entry<T>>>generate(ArrayDeque::new).limit(Envelope.PRIORITIES).toList();
  private long clock;

  private record Entry<T>(T item, long finish) {}

  void add(int priority, int bytes, T item) {
    Deque<Entry<T>> line = classes.get(priority);
    long start = line.isEmpty() ? clock : line.getLast().finish();
    line.addLast(new Entry<>(item, start + ((long) bytes << (Envelope.PRIORITIES - 1 - priority))));
  }

  /** How many wait at a priority or above. */
  int sizeFrom(int priority) {
    int size = 0;
    for (int above = priority; above < Envelope.PRIORITIES; above++) {
      size += classes.get(above).size();
    }
    return size;
  }

  /** Takes the next of a queue that is not empty. */
  T remove() {
    Entry<T> next =
        classes.reversed().stream()
            .filter(line -> !line.isEmpty())
            .min(Comparator.comparingLong(line -> line.getFirst().finish()))
            .orElseThrow()
            .removeFirst();
    clock = next.finish();
    return next.item();
  }

  /** Takes the last of the lowest priority. */
  T removeLeast() {
    return classes.stream()
        .filter(line -> !line.isEmpty())
        .findFirst()
        .orElseThrow()
        .removeLast()
        .item();
  }
}
