package io.skymesh.runtime.feeds;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The threads and the sockets of a run's feeds, which all end together. */
final class FeedThreads implements AutoCloseable {
  private final Set<Closeable> sockets = ConcurrentHashMap.newKeySet();
  private final CountDownLatch closed = new CountDownLatch(1);

  void start(Runnable task) {
    Thread.ofPlatform().daemon().name("feed").start(task);
  }

  boolean isOpen() {
    return closed.getCount() > 0;
  }

  /** Has a socket closed with the feeds, which wakes the thread that waits for it. */
  <T extends Closeable> T own(T socket) {
    sockets.add(socket);
    if (!isOpen()) {
      release(socket);
    }
    return socket;
  }

  void release(Closeable socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException _) {
      // Nothing more was to be read from it.
    }
  }

  void sleep(Duration span) {
    try {
      closed.await(span.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException _) {
      close();
    }
  }

  @Override
  public void close() {
    closed.countDown();
    sockets.forEach(this::release);
  }
}
