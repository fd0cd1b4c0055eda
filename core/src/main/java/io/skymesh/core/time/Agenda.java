package io.skymesh.core.time;

import java.util.PriorityQueue;
import java.util.stream.Stream;

/** Tasks in order of time. Simultaneous ones run in the order in which they were added. */
public final class Agenda implements Machine {
  private static final int TASKS_PER_ADVANCE = 1024;

  private final PriorityQueue<Entry> entries = new PriorityQueue<>();
  private long added;
  private long firstNs = Nanos.NEVER;
  private long limitNs = Nanos.NEVER;

  /** Work for a set time. */
  @FunctionalInterface
  public interface Task {
    /** Runs with the time for which it was set, however late the host is. */
    void run(long timeNs);
  }

  private record Entry(long timeNs, long order, Task task) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry o) {
      return timeNs != o.timeNs ? Long.compare(timeNs, o.timeNs) : Long.compare(order, o.order);
    }
  }

  public void at(long timeNs, Task task) {
    entries.add(new Entry(timeNs, added++, task));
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

  @Override
  public void advance(long nowNs) {
    for (int i = 0; i < TASKS_PER_ADVANCE && nextDeadlineNs() <= nowNs; i++) {
      Entry entry = entries.remove();
      Entry next = entries.peek();
      firstNs = next == null ? Nanos.NEVER : next.timeNs;
      entry.task.run(entry.timeNs);
    }
  }

  /** The tasks that have not run, in no order. */
  public Stream<Task> pending() {
    return entries.stream().map(Entry::task);
  }
}
