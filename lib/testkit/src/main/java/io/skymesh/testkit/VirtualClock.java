package io.skymesh.testkit;

import io.skymesh.core.time.EventQueue;
import io.skymesh.core.time.Nanos;

/** Virtual time, and the tasks that wait for it. Simultaneous tasks run in the order of adding. */
final class VirtualClock {
  /** A plug-in that needs more tasks than this at one instant would hang its test. */
  private static final int MAX_TASKS_PER_INSTANT = 1_000_000;

  private final EventQueue tasks = new EventQueue();
  private long nowNs;
  private int tasksAtThisInstant;

  long nowNs() {
    return nowNs;
  }

  double nowS() {
    return Nanos.toSeconds(nowNs);
  }

  void schedule(long delayNs, Runnable task) {
    tasks.at(
        nowNs + Math.clamp(delayNs, 0, Nanos.NEVER - nowNs),
        timeNs -> {
          tasksAtThisInstant = timeNs == nowNs ? tasksAtThisInstant + 1 : 0;
          if (tasksAtThisInstant > MAX_TASKS_PER_INSTANT) {
            throw new AssertionError(
                "time stands still at "
                    + Nanos.toSeconds(nowNs)
                    + " s: a timer with no delay keeps setting itself again");
          }
          nowNs = timeNs;
          task.run();
        });
  }

  /** Runs every task that is due up to and including a time. */
  void runUntil(long timeNs) {
    if (timeNs < nowNs) {
      throw new IllegalArgumentException(
          "time cannot go back from "
              + Nanos.toSeconds(nowNs)
              + " s to "
              + Nanos.toSeconds(timeNs)
              + " s");
    }
    while (tasks.hasWorkBefore(Nanos.NEVER) && tasks.nextDeadlineNs() <= timeNs) {
      tasks.advance(tasks.nextDeadlineNs());
    }
    nowNs = timeNs;
  }
}
