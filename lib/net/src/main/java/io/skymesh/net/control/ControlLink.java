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
import java.net.InetAddress;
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
 * A role's connection to the controller. It waits for a controller that is not up yet, and keeps an
 * estimate of the controller's clock. Messages are read and written on its own loop, away from
 * frames. That is one of {@link io.skymesh.net.tcp.TcpLoops}.
 */
public final class ControlLink {
  private static final long PATIENCE_NS = 10 * Nanos.MINUTE;

  private static final long RETRY_MS = 250;
  private static final long FAREWELL_S = 5;
  private static final int FIRST_EXCHANGES = 4;

  private final EventLoop loop;
  private final InetSocketAddress controller;
  private final Listener listener;
  private final ClockOffset offset = new ClockOffset();
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private final AtomicReference<@Nullable RunFailedException> failure = new AtomicReference<>();
  private volatile @Nullable TcpConnection connection;
  private int exchanges;

  /** A controller whose machine has died closes no connection. Its first answer sets this. */
  private volatile long silencePatienceNs = 3 * Nanos.MINUTE;

  /** When the oldest ping was sent after which nothing has come. */
  private volatile long awaitedSinceNs = Nanos.NEVER;

  /** Called on the link's loop. */
  public interface Listener {
    /** The connection is up, from this address, and the controller's clock is known. */
    void onConnected(InetAddress local);

    void onMessage(ControlMessage message);
  }

  public ControlLink(EventLoop loop, InetSocketAddress controller, Listener listener) {
    this.loop = loop;
    this.controller = controller;
    this.listener = listener;
  }

  public void open() {
    loop.execute(() -> connect(System.nanoTime() + PATIENCE_NS));
  }

  /** Completes when the controller ends the run, and fails if the run or this role does. */
  public CompletableFuture<Void> done() {
    return done;
  }

  public CompletableFuture<Void> closed() {
    return closed;
  }

  public long controllerNowNs() {
    return System.nanoTime() + offset.offsetNs();
  }

  public void send(ControlMessage message) {
    whenOpen(open -> open.write(ControlCodec.encode(message)));
  }

  /** Shows that this role lives, and reads the controller's clock. A report shares the segment. */
  public void heartbeat(@Nullable ControlMessage report) {
    whenOpen(open -> ping(open, report == null ? new byte[0] : ControlCodec.encode(report)));
  }

  /** Ends this role if the controller has long been silent. */
  public void checkSilence() {
    long sinceNs = awaitedSinceNs;
    if (sinceNs != Nanos.NEVER && System.nanoTime() - sinceNs > silencePatienceNs) {
      end(
          new RunFailedException(
              "gave up on the controller",
              new TimeoutException("it has not answered for " + Text.seconds(silencePatienceNs))));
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
    awaitedSinceNs = Math.min(awaitedSinceNs, nowNs);
    byte[] ping = ControlCodec.encode(new ControlMessage.Ping(nowNs));
    open.write(ByteBuffer.allocate(before.length + ping.length).put(before).put(ping).array());
  }

  /**
   * Ends this role, once the controller has answered. A process that ended at once could take the
   * cause with it.
   */
  public void fail(RunFailedException cause) {
    if (!failure.compareAndSet(null, cause)) {
      return;
    }
    send(new ControlMessage.Failed(RunFailedException.describe(cause)));
    if (connection == null) {
      end(cause);
      closed.complete(null);
    } else {
      CompletableFuture.delayedExecutor(FAREWELL_S, TimeUnit.SECONDS).execute(() -> end(cause));
    }
  }

  public boolean isOver() {
    return done.isDone() || failure.get() != null;
  }

  /** This role's own failure comes before whatever followed from it. */
  private void end(RunFailedException cause) {
    done.completeExceptionally(Objects.requireNonNullElse(failure.get(), cause));
  }

  private void connect(long giveUpNs) {
    TcpConnection.connect(loop, AddressSelection.resolve(controller), new Attempt(giveUpNs));
  }

  private void onMessage(TcpConnection open, ControlMessage message) throws IOException {
    awaitedSinceNs = Nanos.NEVER;
    switch (message) {
      case ControlMessage.Pong pong -> {
        silencePatienceNs = pong.patienceNs();
        offset.add(pong.sentNs(), pong.controllerNs(), System.nanoTime());
        if (++exchanges < FIRST_EXCHANGES) {
          ping(open, new byte[0]);
        } else if (exchanges == FIRST_EXCHANGES) {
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
    private final long giveUpNs;

    Attempt(long giveUpNs) {
      this.giveUpNs = giveUpNs;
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
      } else if (System.nanoTime() - giveUpNs < 0 && !loop.isShuttingDown()) {
        loop.schedule(() -> connect(giveUpNs), RETRY_MS, TimeUnit.MILLISECONDS);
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
