package io.skymesh.net.air;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.net.socket.Endpoint;
import io.skymesh.net.socket.Sockets;
import io.skymesh.net.udp.UdpSocket;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Sends a frame through a loopback socket repeatedly, until the JIT compiler has compiled the code
 * on its path. At the low rates of most runs that would never happen, and interpreted code takes a
 * millisecond for each hop.
 */
public final class SocketWarmUp implements AirSocket.Listener {
  /**
   * The JIT compiler compiles a method after 200 calls but checks the count only at intervals, so
   * this number leaves a margin.
   */
  public static final int REPEATS = 600;

  private static final long TIMEOUT_S = 20;

  private final EventLoop loop;
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private final AirSocket socket;
  private int roundTrips;

  private SocketWarmUp(EventLoop loop) throws IOException {
    this.loop = loop;
    socket = new AirSocket(loop, Endpoint.of(Sockets.LOOPBACK, 0), 0, this, UdpSocket.MAX_BYTES);
  }

  /**
   * Starts a warm-up. This must be called on the loop. A failure is ignored, because it only costs
   * speed.
   *
   * @return a future that completes on the loop when the warm-up is over
   */
  public static CompletableFuture<Void> start(EventLoop loop) {
    try {
      SocketWarmUp warmUp = new SocketWarmUp(loop);
      Future<?> timeout =
          loop.schedule(() -> warmUp.done.complete(null), TIMEOUT_S, TimeUnit.SECONDS);
      warmUp.sendToSelf();
      return warmUp.done.thenRunAsync(
          () -> {
            timeout.cancel(false);
            warmUp.socket.udp().close();
          },
          loop);
    } catch (IOException _) {
      return CompletableFuture.completedFuture(null);
    }
  }

  @Override
  public boolean onMessage(int address, AirMessage message, Endpoint sender) {
    return sender.equals(socket.udp().local());
  }

  @Override
  public void onRefused() {}

  @Override
  public void onBurstEnd() {
    if (++roundTrips >= REPEATS) {
      done.complete(null);
    } else if (!done.isDone()) {
      loop.schedule(this::sendToSelf, 1, TimeUnit.SECONDS).cancel(false);
      loop.schedule(this::sendToSelf, 1, TimeUnit.NANOSECONDS);
    }
  }

  private void sendToSelf() {
    Frame frame = new Frame(0, 0, 1, Frame.Kind.DATA, Trace.NONE, 0, new byte[100]);
    socket.send(0, new AirMessage.Transmit(0, frame), socket.udp().local());
    socket.send(0, new AirMessage.Receive(0, frame), socket.udp().local());
    socket.flush();
  }
}
