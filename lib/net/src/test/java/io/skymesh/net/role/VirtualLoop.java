package io.skymesh.net.role;

import io.netty.channel.EventLoop;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.concurrent.Ticker;
import java.util.concurrent.TimeUnit;

/** A Netty event loop that runs on the test's thread, with a clock that only the test moves. */
final class VirtualLoop implements Ticker {
  private static final int MAX_STEPS = 100_000;

  private final EmbeddedChannel channel = EmbeddedChannel.builder().ticker(this).build();
  private long nowNs;
  private long readCostNs;
  private long busyNs;

  EventLoop loop() {
    return channel.eventLoop();
  }

  /** Returns the time without the cost of a reading. */
  long nowNs() {
    return nowNs;
  }

  /** Makes each reading of the clock take time, so that code which spins on the clock ends. */
  void setReadCost(long costNs) {
    readCostNs = costNs;
  }

  /** Returns the time that has passed inside tasks. */
  long busyNs() {
    return busyNs;
  }

  /** Runs all tasks that are due up to the given time, each at its own deadline. */
  void runTo(long endNs) {
    for (int step = 0; step < MAX_STEPS; step++) {
      channel.runPendingTasks();
      long delayNs = channel.runScheduledPendingTasks();
      if (channel.hasPendingTasks()) {
        continue;
      }
      if (delayNs < 0 || delayNs > endNs - nowNs) {
        nowNs = Math.max(nowNs, endNs);
        return;
      }
      nowNs += delayNs;
    }
    throw new AssertionError("the loop never goes idle");
  }

  /** Moves the clock without running tasks, as when the host does not schedule the process. */
  void stall(long spanNs) {
    nowNs += spanNs;
  }

  @Override
  public long nanoTime() {
    nowNs += readCostNs;
    busyNs += readCostNs;
    return nowNs;
  }

  @Override
  public long initialNanoTime() {
    return 0;
  }

  @Override
  public void sleep(long delay, TimeUnit unit) {
    stall(unit.toNanos(delay));
  }
}
