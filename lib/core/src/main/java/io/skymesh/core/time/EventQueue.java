package io.skymesh.core.time;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Runs tasks in order of time. Simultaneous tasks run in the order in which they were added. Every
 * frame passes through such a queue, so it is a 4-ary heap in plain arrays, which allocates
 * nothing.
 */
public final class EventQueue implements StateMachine {
  private static final int TASKS_PER_ADVANCE = 1024;
  private static final int CHILDREN = 4;
  private static final Task NOTHING = _ -> {};

  /** Each task has two entries here: its time, and then its sequence number. */
  private long[] keys = new long[8];

  private Task[] tasks = new Task[4];
  private int size;
  private long added;
  private long firstNs = Nanos.NEVER;
  private long limitNs = Nanos.NEVER;

  /** Work for a set time. */
  @FunctionalInterface
  public interface Task {
    /**
     * Runs the task. The argument is the time for which the task was scheduled, however late the
     * host is.
     */
    void run(long timeNs);
  }

  public void at(long timeNs, Task task) {
    if (size == tasks.length) {
      tasks = Arrays.copyOf(tasks, 2 * size);
      keys = Arrays.copyOf(keys, 4 * size);
    }
    int hole = size++;
    while (hole > 0 && keys[2 * ((hole - 1) / CHILDREN)] > timeNs) {
      hole = move((hole - 1) / CHILDREN, hole);
    }
    keys[2 * hole] = timeNs;
    keys[2 * hole + 1] = added++;
    tasks[hole] = task;
    firstNs = Math.min(firstNs, timeNs);
  }

  /** Holds back every task set for this time or later, until the limit moves. */
  public void limit(long timeNs) {
    limitNs = timeNs;
  }

  /** Whether a task is set for before the given time, held back or not. */
  public boolean hasWorkBefore(long timeNs) {
    return firstNs < timeNs;
  }

  @Override
  public long nextDeadlineNs() {
    return firstNs < limitNs ? firstNs : Nanos.NEVER;
  }

  /** The time of the second task in the queue, or {@link Nanos#NEVER}. */
  public long secondDeadlineNs() {
    long secondNs = Nanos.NEVER;
    for (int child = 1; child <= CHILDREN && child < size; child++) {
      secondNs = Math.min(secondNs, keys[2 * child]);
    }
    return secondNs < limitNs ? secondNs : Nanos.NEVER;
  }

  @Override
  public void advance(long nowNs) {
    for (int i = 0; i < TASKS_PER_ADVANCE && firstNs < limitNs && firstNs <= nowNs; i++) {
      long timeNs = firstNs;
      removeFirst().run(timeNs);
    }
  }

  public int size() {
    return size;
  }

  /** The tasks that have not run yet, in no particular order. */
  public Stream<Task> pending() {
    return Arrays.stream(tasks, 0, size);
  }

  private Task removeFirst() {
    Task first = tasks[0];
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
    firstNs = size == 0 ? Nanos.NEVER : keys[0];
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
