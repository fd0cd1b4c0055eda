package io.skymesh.core.time;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Tasks in order of time, and then of sequence number. It is a 4-ary heap in plain arrays, which
 * allocates nothing.
 */
final class TaskHeap {
  private static final int CHILDREN = 4;
  static final EventQueue.Task NOTHING = _ -> {};

  /** Each task has two entries here: its time, and then its sequence number. */
  private long[] keys = new long[8];

  private EventQueue.Task[] tasks = new EventQueue.Task[4];
  private int size;

  /** Adds a task, whose sequence number must be greater than any before. */
  void add(long timeNs, long sequence, EventQueue.Task task) {
    if (size == tasks.length) {
      tasks = Arrays.copyOf(tasks, 2 * size);
      keys = Arrays.copyOf(keys, 4 * size);
    }
    int hole = size++;
    while (hole > 0 && keys[2 * ((hole - 1) / CHILDREN)] > timeNs) {
      hole = move((hole - 1) / CHILDREN, hole);
    }
    keys[2 * hole] = timeNs;
    keys[2 * hole + 1] = sequence;
    tasks[hole] = task;
  }

  int size() {
    return size;
  }

  /** The time of the first task, or {@link Nanos#NEVER}. */
  long firstNs() {
    return size == 0 ? Nanos.NEVER : keys[0];
  }

  /** The time of the second task, or {@link Nanos#NEVER}. */
  long secondNs() {
    long secondNs = Nanos.NEVER;
    for (int child = 1; child <= CHILDREN && child < size; child++) {
      secondNs = Math.min(secondNs, keys[2 * child]);
    }
    return secondNs;
  }

  /** Whether all tasks here come after one with the given time and sequence number. */
  boolean comesAfter(long timeNs, long sequence) {
    return size == 0 || (keys[0] != timeNs ? keys[0] > timeNs : keys[1] > sequence);
  }

  Stream<EventQueue.Task> stream() {
    return Arrays.stream(tasks, 0, size);
  }

  EventQueue.Task removeFirst() {
    EventQueue.Task first = tasks[0];
    int last = --size;
    int hole = 0;
    while (true) {
      int earliest = last;
      for (int child = CHILDREN * hole + 1;
          child <= CHILDREN * hole + CHILDREN && child < last;
          child++) {
        earliest = isBefore(child, earliest) ? child : earliest;
      }
      hole = move(earliest, hole);
      if (earliest == last) {
        break;
      }
    }
    tasks[last] = NOTHING;
    return first;
  }

  private boolean isBefore(int a, int b) {
    return keys[2 * a] != keys[2 * b]
        ? keys[2 * a] < keys[2 * b]
        : keys[2 * a + 1] < keys[2 * b + 1];
  }

  /** Moves a task within the heap, and returns the index that has become free. */
  private int move(int from, int to) {
    keys[2 * to] = keys[2 * from];
    keys[2 * to + 1] = keys[2 * from + 1];
    tasks[to] = tasks[from];
    return from;
  }
}
