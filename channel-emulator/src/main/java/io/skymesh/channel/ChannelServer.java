package io.skymesh.channel;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.skymesh.net.air.SocketWarmUp;
import io.skymesh.net.http.HttpServer;
import io.skymesh.net.metrics.MicrometerPage;
import io.skymesh.net.role.RoleHost;
import io.skymesh.net.socket.Sockets;
import io.skymesh.net.tcp.TcpLoops;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The channel emulator as a real-time role: a {@link ChannelMachine} behind UDP sockets. */
public final class ChannelServer implements AutoCloseable {

  private final EventLoop controlLoop = TcpLoops.open("channel-control");
  private final EventLoopGroup httpLoop = Sockets.loops("channel-http", 1);

  private final RoleHost host;

  /**
   * Starts the emulator, which waits for the controller if need be.
   *
   * @param airLoop moves the frames; the caller closes it, and the UDP sockets with it
   * @param querier whether to send IGMP queries, for a bridge that has no querier of its own
   */
  public ChannelServer(
      EventLoop airLoop, InetSocketAddress controller, InetSocketAddress metrics, boolean querier) {
    MicrometerPage page = new MicrometerPage();
    HttpServer http = new HttpServer(httpLoop, metrics, Map.of("/metrics", page));
    CompletableFuture.supplyAsync(() -> SocketWarmUp.start(airLoop), airLoop).join().join();
    host = new ChannelRole(airLoop, controlLoop, controller, http, page, querier).host();
    host.open();
  }

  /** Completes when the controller ends the run, and fails if the run or the emulator does. */
  public CompletableFuture<Void> done() {
    return host.done();
  }

  public CompletableFuture<Void> controllerGone() {
    return host.controllerGone();
  }

  @Override
  public void close() {
    Sockets.close(controlLoop);
    Sockets.close(httpLoop);
  }
}
