package io.skymesh.net;

import io.netty.channel.EventLoop;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.net.udp.Endpoint;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Bounces a frame off a loopback socket until Java has compiled the code on its way. At the low
 * rates of most runs that would never happen, and interpreted code takes a millisecond a hop.
 */
public final class SocketDrill implements AirSocket.Listener {
  /** Past the 200 calls at which Java compiles a method, and the steps in which it looks. */
  public static final int REPEATS = 600;

  private static final long PATIENCE_S = 20;

  private final EventLoop loop;
  private final CompletableFuture<Boolean> done = new CompletableFuture<>();
  private final AirSocket socket;
  private int bounces;

  private SocketDrill(EventLoop loop) throws IOException {
    this.loop = loop;
    socket = new AirSocket(loop, Endpoint.of(Sockets.LOOPBACK, 0), 0, this);
  }

  /** Drills on a loop, and returns when that is over. A drill that fails only costs speed. */
  public static void run(EventLoop loop) {
    SocketDrill drill = loop.submit(() -> new SocketDrill(loop)).awaitUninterruptibly().getNow();
    if (drill != null) {
      loop.execute(drill::bounce);
      drill.done.completeOnTimeout(false, PATIENCE_S, TimeUnit.SECONDS).join();
      loop.execute(drill.socket.udp()::close);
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
    if (++bounces >= REPEATS) {
      done.complete(true);
    } else if (!done.isDone()) {
      loop.schedule(this::bounce, 1, TimeUnit.SECONDS).cancel(false);
      loop.schedule(this::bounce, 1, TimeUnit.NANOSECONDS);
    }
  }

  private void bounce() {
    Frame frame = new Frame(0, 0, 1, Frame.Kind.DATA, Trace.NONE, 0, new byte[100]);
    socket.send(0, new AirMessage.Transmit(0, frame), socket.udp().local());
    socket.send(0, new AirMessage.Receive(0, frame), socket.udp().local());
    socket.flush();
  }
}
