package io.skymesh.net.role;

import io.netty.channel.EventLoop;
import io.skymesh.core.time.Nanos;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Wakes an event loop at a deadline. A sleeping thread takes a tenth of a millisecond or more to
 * wake, so a keen alarm wakes early and keeps the loop turning, for a bounded share of the time.
 */
final class DeadlineTimer {
  private static final long EARLY_NS = 300 * Nanos.MICROSECOND;
  private static final int ONE_PART_IN = 8;
  private static final long MAX_CREDIT_NS = 10 * Nanos.MILLISECOND;

  private final EventLoop loop;
  private final Runnable task;
  private boolean keen;
  private @Nullable ScheduledFuture<?> timer;
  private long dueNs;
  private long creditNs;
  private long creditedNs = System.nanoTime();

  DeadlineTimer(EventLoop loop, Runnable task) {
    this.loop = loop;
    this.task = task;
  }

  void beKeen() {
    keen = true;
  }

  private void cancel() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }

  /**
   * Replaces the deadline. One in the past still goes through the loop, so that sockets get their
   * turn.
   */
  void setAfter(long delayNs) {
    cancel();
    long nowNs = System.nanoTime();
    dueNs = nowNs + delayNs;
    creditNs = Math.min(creditNs + (nowNs - creditedNs) / ONE_PART_IN, MAX_CREDIT_NS);
    creditedNs = nowNs;
    long earlyNs = keen && creditNs > EARLY_NS ? EARLY_NS : 0;
    timer = loop.schedule(this::ring, Math.max(delayNs - earlyNs, 1), TimeUnit.NANOSECONDS);
  }

  private void ring() {
    long nowNs = System.nanoTime();
    if (nowNs - dueNs >= 0) {
      timer = null;
      task.run();
      return;
    }
    // In slices, between which the loop reads its sockets.
    long untilNs = nowNs + Math.min(dueNs - nowNs, 20 * Nanos.MICROSECOND);
    while (System.nanoTime() - untilNs < 0) {
      Thread.onSpinWait();
    }
    creditNs -= untilNs - nowNs;
    if (untilNs == dueNs) {
      ring();
    } else {
      timer = loop.schedule(this::ring, 1, TimeUnit.NANOSECONDS);
    }
  }
}
