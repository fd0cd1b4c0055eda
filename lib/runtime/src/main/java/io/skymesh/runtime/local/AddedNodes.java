package io.skymesh.runtime.local;

import io.netty.channel.EventLoopGroup;
import io.skymesh.controller.ControllerServer;
import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.socket.AddressSelection;
import io.skymesh.net.socket.Sockets;
import io.skymesh.node.NodeServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Runs the daemons of the nodes that a user adds during a run. The controller cannot start them
 * itself, because it does not depend on the nodes' code. In every runtime such a daemon runs in the
 * controller's process, so it cannot host applications.
 */
public final class AddedNodes implements Deployment.NodeLauncher, AutoCloseable {

  private final InetSocketAddress metrics;
  private final CompletableFuture<ControllerServer> controller = new CompletableFuture<>();
  private final List<NodeServer> daemons = new ArrayList<>();
  private @Nullable EventLoopGroup loop;
  private boolean closed;

  /**
   * Takes the address on which the daemons serve their metrics. Its port must be 0, because each
   * daemon needs its own.
   */
  public AddedNodes(InetSocketAddress metrics) {
    this.metrics = metrics;
  }

  public void serve(ControllerServer server) {
    controller.complete(server);
  }

  @Override
  public void startNode(int address) {
    controller.thenAcceptAsync(server -> start(server, address), Thread::startVirtualThread);
  }

  private synchronized void start(ControllerServer server, int address) {
    if (closed) {
      return;
    }
    try {
      // A daemon receives frames at the address from which it reaches the controller, so that
      // address must be one that the emulator can reach.
      InetSocketAddress control = server.controlAddress();
      InetAddress host =
          control.getAddress().isAnyLocalAddress()
              ? AddressSelection.ownAddress(control.getAddress())
              : control.getAddress();
      loop = loop == null ? Sockets.loops("added", 1) : loop;
      daemons.add(
          new NodeServer(
              loop, new InetSocketAddress(host, control.getPort()), List.of(address), metrics));
    } catch (IOException | RunFailedException e) {
      server.fail("cannot start the daemon of an added node: " + RunFailedException.describe(e));
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    daemons.forEach(NodeServer::close);
    if (loop != null) {
      Sockets.close(loop);
    }
  }
}
