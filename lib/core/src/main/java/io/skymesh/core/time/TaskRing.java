package io.skymesh.core.time;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A few tasks in order of time, and then of sequence number. A new task is usually one of the last,
 * so it takes only a few steps to add, and the first is removed in one.
 */
final class TaskRing {
  private static final int CAPACITY = 64;

  /** Each task has two entries here: its time, and then its sequence number. */
  private long[] keys = {};

  private EventQueue.Task[] tasks = {};
  private int head;
  private int size;

  boolean isFull() {
    return size == CAPACITY;
  }

  /** Adds a task, whose sequence number must be greater than any before. */
  void add(long timeNs, long sequence, EventQueue.Task task) {
    if (tasks.length == 0) {
      // Each node has a queue, and most of those never get a task that is due so soon.
      keys = new long[2 * CAPACITY];
      tasks = new EventQueue.Task[CAPACITY];
    }
    int place = size++;
    for (; place > 0 && timeNs(place - 1) > timeNs; place--) {
      int from = slot(place - 1);
      set(slot(place), keys[2 * from], keys[2 * from + 1], tasks[from]);
    }
    set(slot(place), timeNs, sequence, task);
  }

  int size() {
    return size;
  }

  /** The time of the task at a place, or {@link Nanos#NEVER} if there is none. */
  long timeNs(int place) {
    return place < size ? keys[2 * slot(place)] : Nanos.NEVER;
  }

  /** Whether there is a task here that comes before every task of a heap. */
  boolean goesBefore(TaskHeap heap) {
    return size > 0 && heap.comesAfter(keys[2 * head], keys[2 * head + 1]);
  }

  EventQueue.Task removeFirst() {
    EventQueue.Task first = tasks[head];
    tasks[head] = TaskHeap.NOTHING;
    head = slot(1);
    size--;
    return first;
  }

  Stream<EventQueue.Task> stream() {
    return IntStream.range(0, size).mapToObj(place -> tasks[slot(place)]);
  }

  private int slot(int place) {
    return (head + place) & (CAPACITY - 1);
  }

  private void set(int slot, long timeNs, long sequence, EventQueue.Task task) {
    keys[2 * slot] = timeNs;
    keys[2 * slot + 1] = sequence;
    tasks[slot] = task;
  }
}
