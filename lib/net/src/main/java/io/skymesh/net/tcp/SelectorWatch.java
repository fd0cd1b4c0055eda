package io.skymesh.net.tcp;

import io.netty.channel.EventLoop;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.nio.NioIoHandle;
import io.netty.channel.nio.NioIoOps;
import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import org.jspecify.annotations.Nullable;

/** Makes Netty's NIO loop watch a JDK socket. It must be used on that loop. */
final class SelectorWatch implements NioIoHandle {
  private final SelectableChannel socket;
  private final Runnable onReady;
  private final Runnable onLoopEnd;
  private @Nullable IoRegistration registration;

  SelectorWatch(SelectableChannel socket, Runnable onReady, Runnable onLoopEnd) {
    this.socket = socket;
    this.onReady = onReady;
    this.onLoopEnd = onLoopEnd;
  }

  void register(EventLoop loop) throws IOException {
    socket.configureBlocking(false);
    registration = ((IoEventLoop) loop).register(this).syncUninterruptibly().getNow();
  }

  /** Waits for these operations of {@link SelectionKey} from now on. */
  void await(int operations) {
    if (registration != null && registration.isValid()) {
      registration.submit(NioIoOps.valueOf(operations));
    }
  }

  void closeSocket() {
    if (registration != null) {
      registration.cancel();
    }
    try {
      socket.close();
    } catch (IOException _) {
      // The descriptor is released all the same.
    }
  }

  @Override
  public SelectableChannel selectableChannel() {
    return socket;
  }

  @Override
  public void handle(IoRegistration registered, IoEvent event) {
    onReady.run();
  }

  /** Netty calls this when the loop ends. */
  @Override
  public void close() {
    onLoopEnd.run();
  }
}
