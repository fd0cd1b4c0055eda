package io.skymesh.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.time.ClockOffset;
import io.skymesh.core.time.Nanos;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A role's connection to the controller. It waits for a controller that is not up yet, and keeps an
 * estimate of the controller's clock. Messages are read and written on its own loop, away from
 * frames.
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
  private volatile @Nullable Channel channel;
  private int exchanges;

  /** A controller whose machine has died closes no connection. Its first answer sets this. */
  private volatile long silencePatienceNs = 3 * Nanos.MINUTE;

  /** When the oldest ping was sent after which nothing has come. */
  private volatile long awaitedSinceNs = Nanos.NEVER;

  /** Called on the link's loop. */
  interface Listener {
    /** The connection is up, from this address, and the controller's clock is known. */
    void onConnected(InetAddress local);

    void onMessage(ControlMessage message);
  }

  ControlLink(EventLoop loop, InetSocketAddress controller, Listener listener) {
    this.loop = loop;
    this.controller = controller;
    this.listener = listener;
  }

  void open() {
    connect(System.nanoTime() + PATIENCE_NS);
  }

  /** Completes when the controller ends the run, and fails if the run or this role does. */
  CompletableFuture<Void> done() {
    return done;
  }

  CompletableFuture<Void> closed() {
    return closed;
  }

  long controllerNowNs() {
    return System.nanoTime() + offset.offsetNs();
  }

  void send(ControlMessage message) {
    Channel open = channel;
    if (open != null) {
      open.writeAndFlush(message);
    }
  }

  /** Shows that this role lives, and reads the controller's clock. A report shares the segment. */
  void heartbeat(@Nullable ControlMessage report) {
    Channel open = channel;
    if (open != null && !loop.isShuttingDown()) {
      loop.execute(
          () -> {
            if (report != null) {
              open.write(report);
            }
            ping();
          });
    }
  }

  /** Ends this role if the controller has long been silent. */
  void checkSilence() {
    long sinceNs = awaitedSinceNs;
    Channel open = channel;
    if (sinceNs != Nanos.NEVER && System.nanoTime() - sinceNs > silencePatienceNs && open != null) {
      end(
          new RunFailedException(
              "gave up on the controller",
              new TimeoutException("it has not answered for " + Words.seconds(silencePatienceNs))));
      open.close();
    }
  }

  private void ping() {
    awaitedSinceNs = Math.min(awaitedSinceNs, System.nanoTime());
    send(new ControlMessage.Ping(System.nanoTime()));
  }

  /**
   * Ends this role, once the controller has answered. A process that ended at once could take the
   * cause with it.
   */
  void fail(RunFailedException cause) {
    if (!failure.compareAndSet(null, cause)) {
      return;
    }
    send(new ControlMessage.Failed(RunFailedException.describe(cause)));
    if (channel == null) {
      end(cause);
      closed.complete(null);
    } else {
      CompletableFuture.delayedExecutor(FAREWELL_S, TimeUnit.SECONDS).execute(() -> end(cause));
    }
  }

  boolean isOver() {
    return done.isDone() || failure.get() != null;
  }

  /** This role's own failure comes before whatever followed from it. */
  private void end(RunFailedException cause) {
    done.completeExceptionally(Objects.requireNonNullElse(failure.get(), cause));
  }

  private void connect(long giveUpNs) {
    ChannelFuture attempt =
        Sockets.connect(
            loop,
            controller,
            pipeline -> {
              ControlCodec.install(pipeline, () -> true);
              pipeline.addLast(new MessageHandler());
            });
    attempt.addListener(
        _ -> {
          if (attempt.isSuccess()) {
            channel = attempt.channel();
            ping();
          } else if (System.nanoTime() - giveUpNs < 0 && !loop.isShuttingDown()) {
            loop.schedule(() -> connect(giveUpNs), RETRY_MS, TimeUnit.MILLISECONDS);
          } else {
            fail(
                new RunFailedException(
                    "cannot reach the controller at " + Sockets.format(controller),
                    attempt.cause()));
          }
        });
  }

  private final class MessageHandler extends SimpleChannelInboundHandler<ControlMessage> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, ControlMessage message) {
      awaitedSinceNs = Nanos.NEVER;
      switch (message) {
        case ControlMessage.Pong pong -> {
          silencePatienceNs = pong.patienceNs();
          offset.add(pong.sentNs(), pong.controllerNs(), System.nanoTime());
          if (++exchanges < FIRST_EXCHANGES) {
            ping();
          } else if (exchanges == FIRST_EXCHANGES) {
            listener.onConnected(
                ((InetSocketAddress) context.channel().localAddress()).getAddress());
          }
        }
        case ControlMessage.Finish _ -> done.complete(null);
        case ControlMessage.Failed failed ->
            end(new RunFailedException("the controller says: " + failed.cause()));
        default -> listener.onMessage(message);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      end(new RunFailedException("lost the connection to the controller"));
      closed.complete(null);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      end(new RunFailedException("the connection to the controller broke", cause));
      context.close();
    }
  }
}
