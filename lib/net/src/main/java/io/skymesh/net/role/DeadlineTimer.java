package io.skymesh.net.role;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Ticker;
import io.skymesh.core.time.Nanos;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs a task on an event loop at a deadline. A sleeping thread takes a tenth of a millisecond or
 * more to wake. With busy waiting enabled, the timer therefore wakes early and spins until the
 * deadline. It spins for at most an eighth of the time.
 */
final class DeadlineTimer {
  private static final long SPIN_NS = 300 * Nanos.MICROSECOND;
  private static final int SPIN_BUDGET_DIVISOR = 8;
  private static final long MAX_CREDIT_NS = 10 * Nanos.MILLISECOND;

  private final EventLoop loop;
  private final Ticker ticker;
  private final Runnable task;
  private boolean busyWait;
  private @Nullable ScheduledFuture<?> timer;
  private long dueNs;
  private long creditNs;
  private long creditedNs;

  DeadlineTimer(EventLoop loop, Runnable task) {
    this.loop = loop;
    this.task = task;
    ticker = loop.ticker();
    creditedNs = ticker.nanoTime();
  }

  void enableBusyWait() {
    busyWait = true;
  }

  private void cancel() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }

  /**
   * Replaces the deadline. Even a deadline in the past is scheduled on the loop, so that the loop's
   * sockets are not starved.
   */
  void setAfter(long delayNs) {
    cancel();
    long nowNs = ticker.nanoTime();
    dueNs = nowNs + delayNs;
    creditNs = Math.min(creditNs + (nowNs - creditedNs) / SPIN_BUDGET_DIVISOR, MAX_CREDIT_NS);
    creditedNs = nowNs;
    long earlyNs = busyWait && creditNs > SPIN_NS ? SPIN_NS : 0;
    timer = loop.schedule(this::fire, Math.max(delayNs - earlyNs, 1), TimeUnit.NANOSECONDS);
  }

  private void fire() {
    long nowNs = ticker.nanoTime();
    if (nowNs - dueNs >= 0) {
      timer = null;
      task.run();
      return;
    }
    // The timer spins in short slices, so that the loop can read its sockets between them.
    long untilNs = nowNs + Math.min(dueNs - nowNs, 20 * Nanos.MICROSECOND);
    while (ticker.nanoTime() - untilNs < 0) {
      Thread.onSpinWait();
    }
    creditNs -= untilNs - nowNs;
    if (untilNs == dueNs) {
      fire();
    } else {
      timer = loop.schedule(this::fire, 1, TimeUnit.NANOSECONDS);
    }
  }
}
