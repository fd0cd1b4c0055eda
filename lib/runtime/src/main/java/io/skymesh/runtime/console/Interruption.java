package io.skymesh.runtime.console;

import io.skymesh.core.RunFailedException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into an exception at the next {@link #check}, and keeps the JVM alive
 * until {@link #close}. Resources that were opened in between are therefore closed in the ordinary
 * way.
 */
public final class Interruption implements AutoCloseable {
  private final CountDownLatch requested = new CountDownLatch(1);
  private final CompletableFuture<Boolean> cleanedUp = new CompletableFuture<>();
  private final Thread hook =
      new Thread(
          () -> {
            requested.countDown();
            cleanedUp.completeOnTimeout(false, 10, TimeUnit.MINUTES).join();
          });

  public Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  public boolean isRequested() {
    return requested.getCount() == 0;
  }

  public void check() {
    sleep(Duration.ZERO);
  }

  public void sleep(Duration span) {
    if (await(span)) {
      throw new RunFailedException("interrupted");
    }
  }

  /** Waits for a signal for at most the given time, and returns whether one has come. */
  public boolean await(Duration span) {
    try {
      return requested.await(span.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  /** After a signal, this method never returns. The JVM then exits with that signal's status. */
  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      System.err.println("skymesh: interrupted");
      cleanedUp.complete(true);
      new CompletableFuture<Void>().join();
    }
  }
}
