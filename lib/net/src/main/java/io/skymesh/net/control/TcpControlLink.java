package io.skymesh.net.control;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.time.ClockOffset;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.socket.AddressSelection;
import io.skymesh.net.socket.Sockets;
import io.skymesh.net.tcp.TcpConnection;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The {@link ControlLink} over TCP. It retries until the controller is up, and it estimates the
 * controller's clock from pings. Messages are read and written on an event loop from {@link
 * io.skymesh.net.tcp.TcpLoops}, so that they never delay a frame.
 */
public final class TcpControlLink implements ControlLink {
  private static final long CONNECT_TIMEOUT_NS = 10 * Nanos.MINUTE;

  private static final long RETRY_MS = 250;
  private static final long FAILURE_ACK_TIMEOUT_S = 5;
  private static final int INITIAL_PINGS = 4;

  private final EventLoop loop;
  private final InetSocketAddress controller;
  private final Listener listener;
  private final ClockOffset offset = new ClockOffset();
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private final AtomicReference<@Nullable RunFailedException> failure = new AtomicReference<>();
  private volatile @Nullable TcpConnection connection;
  private int pongs;

  /**
   * How long to wait for a silent controller, which never closes the connection if its machine has
   * died. Each pong updates this value.
   */
  private volatile long silenceTimeoutNs = 3 * Nanos.MINUTE;

  /** When the oldest unanswered ping was sent. */
  private volatile long unansweredSinceNs = Nanos.NEVER;

  public TcpControlLink(EventLoop loop, InetSocketAddress controller, Listener listener) {
    this.loop = loop;
    this.controller = controller;
    this.listener = listener;
  }

  @Override
  public void open() {
    loop.execute(() -> connect(System.nanoTime() + CONNECT_TIMEOUT_NS));
  }

  @Override
  public CompletableFuture<Void> done() {
    return done;
  }

  @Override
  public CompletableFuture<Void> closed() {
    return closed;
  }

  @Override
  public long controllerNowNs() {
    return System.nanoTime() + offset.offsetNs();
  }

  @Override
  public void send(ControlMessage message) {
    whenOpen(open -> open.write(ControlCodec.encode(message)));
  }

  @Override
  public void heartbeat(@Nullable ControlMessage report) {
    whenOpen(open -> ping(open, report == null ? new byte[0] : ControlCodec.encode(report)));
  }

  @Override
  public void checkSilence() {
    long sinceNs = unansweredSinceNs;
    if (sinceNs != Nanos.NEVER && System.nanoTime() - sinceNs > silenceTimeoutNs) {
      end(
          new RunFailedException(
              "gave up on the controller",
              new TimeoutException("it has not answered for " + Text.seconds(silenceTimeoutNs))));
      whenOpen(TcpConnection::close);
    }
  }

  /** Runs a task on the link's loop, unless no connection has been made or that loop has ended. */
  private void whenOpen(Consumer<TcpConnection> task) {
    TcpConnection open = connection;
    if (open == null) {
      return;
    }
    try {
      loop.execute(
          () -> {
            try {
              task.accept(open);
            } catch (RuntimeException e) {
              fail(RunFailedException.internal(e));
            }
          });
    } catch (RejectedExecutionException _) {
      // The connection has closed with the loop.
    }
  }

  private void ping(TcpConnection open, byte[] before) {
    long nowNs = System.nanoTime();
    unansweredSinceNs = Math.min(unansweredSinceNs, nowNs);
    byte[] ping = ControlCodec.encode(new ControlMessage.Ping(nowNs));
    open.write(ByteBuffer.allocate(before.length + ping.length).put(before).put(ping).array());
  }

  /**
   * Waits for the controller to answer, because a process that exited at once could lose the
   * message.
   */
  @Override
  public void fail(RunFailedException cause) {
    if (!failure.compareAndSet(null, cause)) {
      return;
    }
    send(new ControlMessage.Failed(RunFailedException.describe(cause)));
    if (connection == null) {
      end(cause);
      closed.complete(null);
    } else {
      CompletableFuture.delayedExecutor(FAILURE_ACK_TIMEOUT_S, TimeUnit.SECONDS)
          .execute(() -> end(cause));
    }
  }

  @Override
  public boolean isOver() {
    return done.isDone() || failure.get() != null;
  }

  /**
   * Ends the role. Its own failure is reported in preference to any error that followed from it.
   */
  private void end(RunFailedException cause) {
    done.completeExceptionally(Objects.requireNonNullElse(failure.get(), cause));
  }

  private void connect(long deadlineNs) {
    TcpConnection.connect(loop, AddressSelection.resolve(controller), new Attempt(deadlineNs));
  }

  private void onMessage(TcpConnection open, ControlMessage message) throws IOException {
    unansweredSinceNs = Nanos.NEVER;
    switch (message) {
      case ControlMessage.Pong pong -> {
        silenceTimeoutNs = pong.silenceTimeoutNs();
        offset.add(pong.sentNs(), pong.controllerNs(), System.nanoTime());
        if (++pongs < INITIAL_PINGS) {
          ping(open, new byte[0]);
        } else if (pongs == INITIAL_PINGS) {
          listener.onConnected(open.localAddress().getAddress());
        }
      }
      case ControlMessage.Finish _ -> done.complete(null);
      case ControlMessage.Failed failed ->
          end(new RunFailedException("the controller says: " + failed.cause()));
      default -> listener.onMessage(message);
    }
  }

  /** One attempt to connect, and the connection if it succeeds. */
  private final class Attempt implements TcpConnection.Listener {
    private final ControlCodec codec = new ControlCodec(() -> true);
    private final long deadlineNs;

    Attempt(long deadlineNs) {
      this.deadlineNs = deadlineNs;
    }

    @Override
    public void onOpen(TcpConnection opened) {
      connection = opened;
      ping(opened, new byte[0]);
    }

    @Override
    public void onBytes(ByteBuffer bytes) throws IOException {
      for (ControlMessage message; (message = codec.decode(bytes)) != null; ) {
        onMessage(Objects.requireNonNull(connection), message);
      }
    }

    @Override
    public void onClosed(@Nullable Exception cause) {
      if (connection != null) {
        end(
            cause == null
                ? new RunFailedException("lost the connection to the controller")
                : new RunFailedException("the connection to the controller broke", cause));
        closed.complete(null);
      } else if (System.nanoTime() - deadlineNs < 0 && !loop.isShuttingDown()) {
        loop.schedule(() -> connect(deadlineNs), RETRY_MS, TimeUnit.MILLISECONDS);
      } else {
        String problem = "cannot reach the controller at " + Sockets.format(controller);
        fail(
            cause == null
                ? new RunFailedException(problem)
                : new RunFailedException(problem, cause));
      }
    }
  }
}
