package io.skymesh.node;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.skymesh.net.metrics.PlainPage;
import io.skymesh.net.metrics.PlainPageServer;
import io.skymesh.net.role.RoleHost;
import io.skymesh.net.socket.Sockets;
import io.skymesh.net.tcp.TcpLoops;
import io.skymesh.node.device.DeviceOptions;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Runs the node daemons of one process. A container has one daemon, and {@code local} has them all.
 * Each has its own connection to the controller; they share threads, the UDP socket of each thread,
 * and {@code /metrics}.
 */
public final class NodeServer implements AutoCloseable {

  private final EventLoop controlLoop = TcpLoops.open("node-control");

  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private final CompletableFuture<Void> controllerGone = new CompletableFuture<>();

  /** Starts daemons that serve no applications. */
  public NodeServer(
      EventLoopGroup airLoops,
      InetSocketAddress controller,
      List<Integer> addresses,
      InetSocketAddress metrics) {
    this(airLoops, controller, addresses, metrics, null);
  }

  /**
   * Starts a daemon for each address. They wait for the controller if need be.
   *
   * @param airLoops move the frames; the caller closes them, and the UDP sockets with them
   * @param devices null if they serve no applications
   */
  NodeServer(
      EventLoopGroup airLoops,
      InetSocketAddress controller,
      List<Integer> addresses,
      InetSocketAddress metrics,
      @Nullable DeviceOptions devices) {
    PlainPage page = new PlainPage();
    PlainPageServer http = new PlainPageServer(controlLoop, metrics, page);
    Map<EventLoop, SharedSocket> sockets = new HashMap<>();
    AtomicInteger running = new AtomicInteger(addresses.size());
    for (int address : addresses) {
      RoleHost host =
          new NodeDaemon(
                  sockets.computeIfAbsent(airLoops.next(), SharedSocket::new),
                  controlLoop,
                  controller,
                  address,
                  http,
                  page,
                  devices)
              .host();
      host.done()
          .whenComplete(
              (_, failure) -> {
                if (failure != null) {
                  done.completeExceptionally(failure);
                } else if (running.decrementAndGet() == 0) {
                  done.complete(null);
                }
              });
      host.controllerGone().thenRun(() -> controllerGone.complete(null));
      host.open();
    }
  }

  /** Completes when the controller ends the run, and fails if the run or any daemon does. */
  public CompletableFuture<Void> done() {
    return done;
  }

  CompletableFuture<Void> controllerGone() {
    return controllerGone;
  }

  @Override
  public void close() {
    Sockets.close(controlLoop);
  }
}
