package io.skymesh.channel;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.skymesh.net.HttpServer;
import io.skymesh.net.RoleHost;
import io.skymesh.net.Sockets;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** The channel emulator as a real-time role: a {@link ChannelMachine} behind UDP sockets. */
public final class ChannelServer implements AutoCloseable {
  private final EventLoopGroup airLoop = Sockets.loops("channel", 1);
  private final EventLoopGroup controlLoop = Sockets.loops("channel-control", 1);
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final RoleHost host;

  /**
   * Starts the emulator, which waits for the controller if need be.
   *
   * @param querier whether to send IGMP queries, for a bridge that has no querier of its own
   */
  public ChannelServer(InetSocketAddress controller, InetSocketAddress metrics, boolean querier) {
    HttpServer http =
        new HttpServer(controlLoop, metrics, Map.of("/metrics", HttpServer.metrics(registry)));
    host =
        new ChannelRole(airLoop.next(), controlLoop.next(), controller, http, registry, querier)
            .host();
    host.open();
  }

  /** Completes when the controller ends the run, and fails if the run or the emulator does. */
  public CompletableFuture<Void> done() {
    return host.done();
  }

  /** The thread that moves frames, for tests that need to stall it. */
  public Executor airThread() {
    return airLoop;
  }

  @Override
  public void close() {
    Sockets.close(controlLoop);
    Sockets.close(airLoop);
    registry.close();
  }
}
