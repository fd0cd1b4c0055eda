package io.skymesh.core.time;

import java.util.stream.Stream;

/**
 * Runs tasks in order of time. Simultaneous tasks run in the order in which they were added.
 *
 * <p>Most tasks are frames that arrive within a few milliseconds, but most of those that wait at
 * any moment are timers that are far ahead. So the first tasks that are due soon wait apart from
 * the heap, and a frame is sorted among other frames and not among thousands of timers.
 */
public final class EventQueue implements StateMachine {
  private static final int TASKS_PER_ADVANCE = 1024;
  private static final long SOON_NS = 4 * Nanos.MILLISECOND;

  private final TaskRing soon = new TaskRing();
  private final TaskHeap later = new TaskHeap();
  private long soonUntilNs = Long.MIN_VALUE;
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
    if (timeNs < soonUntilNs && !soon.isFull()) {
      soon.add(timeNs, added++, task);
    } else {
      later.add(timeNs, added++, task);
    }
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
    long secondNs =
        Math.min(
            Math.max(soon.timeNs(0), later.firstNs()), Math.min(soon.timeNs(1), later.secondNs()));
    return secondNs < limitNs ? secondNs : Nanos.NEVER;
  }

  @Override
  public void advance(long nowNs) {
    for (int i = 0; i < TASKS_PER_ADVANCE && firstNs < limitNs && firstNs <= nowNs; i++) {
      long timeNs = firstNs;
      Task task = soon.goesBefore(later) ? soon.removeFirst() : later.removeFirst();
      firstNs = Math.min(soon.timeNs(0), later.firstNs());
      soonUntilNs = timeNs + SOON_NS;
      task.run(timeNs);
    }
  }

  public int size() {
    return soon.size() + later.size();
  }

  /** The tasks that have not run yet, in no particular order. */
  public Stream<Task> pending() {
    return Stream.concat(soon.stream(), later.stream());
  }
}
