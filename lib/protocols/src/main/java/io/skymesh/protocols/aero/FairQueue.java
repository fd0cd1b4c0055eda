package io.skymesh.protocols.aero;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Self-clocked weighted fair queuing. Each priority has twice the weight of the one below. */
final class FairQueue<T> {
  private final List<Deque<Entry<T>>> classes =
      Stream.<Deque<Entry<T>>>generate(ArrayDeque::new).limit(NpHeader.PRIORITIES).toList();
  private long clock;

  private record Entry<T>(T item, long finish) {}

  void add(int priority, int bytes, T item) {
    Deque<Entry<T>> fifo = classes.get(priority);
    long start = fifo.isEmpty() ? clock : fifo.getLast().finish();
    fifo.addLast(new Entry<>(item, start + ((long) bytes << (NpHeader.PRIORITIES - 1 - priority))));
  }

  /** The number of items at a priority or above. */
  int sizeFrom(int priority) {
    int size = 0;
    for (int above = priority; above < NpHeader.PRIORITIES; above++) {
      size += classes.get(above).size();
    }
    return size;
  }

  /** Removes the item whose turn is next. The queue must not be empty. */
  T remove() {
    Entry<T> next =
        classes.reversed().stream()
            .filter(fifo -> !fifo.isEmpty())
            .min(Comparator.comparingLong(fifo -> fifo.getFirst().finish()))
            .orElseThrow()
            .removeFirst();
    clock = next.finish();
    return next.item();
  }

  /** Removes the newest item of the lowest priority. */
  T removeLowestPriority() {
    return classes.stream()
        .filter(fifo -> !fifo.isEmpty())
        .findFirst()
        .orElseThrow()
        .removeLast()
        .item();
  }
}
