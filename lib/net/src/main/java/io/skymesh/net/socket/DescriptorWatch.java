package io.skymesh.net.socket;

import io.netty.channel.EventLoop;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.FileDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * Makes Netty's epoll loop watch a file descriptor that Netty did not open, and close it when the
 * loop ends.
 */
public final class DescriptorWatch implements EpollIoHandle {
  private final FileDescriptor descriptor;
  private final Runnable reader;
  private @Nullable IoRegistration registration;

  private DescriptorWatch(int descriptor, Runnable reader) {
    this.descriptor = new FileDescriptor(descriptor);
    this.reader = reader;
  }

  /** Runs the reader for as long as there is something to read. Must be called on the loop. */
  public static DescriptorWatch watch(EventLoop loop, int descriptor, Runnable reader) {
    DescriptorWatch handle = new DescriptorWatch(descriptor, reader);
    IoRegistration registered =
        ((IoEventLoop) loop).register(handle).syncUninterruptibly().getNow();
    handle.registration = registered;
    registered.submit(EpollIoOps.EPOLLIN);
    return handle;
  }

  @Override
  public FileDescriptor fd() {
    return descriptor;
  }

  @Override
  public void handle(IoRegistration registered, IoEvent event) {
    reader.run();
  }

  @Override
  public void close() {
    if (registration != null) {
      registration.cancel();
    }
    try {
      descriptor.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
