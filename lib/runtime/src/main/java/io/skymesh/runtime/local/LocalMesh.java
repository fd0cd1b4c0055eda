package io.skymesh.runtime.local;

import io.netty.channel.EventLoopGroup;
import io.skymesh.channel.ChannelServer;
import io.skymesh.controller.ControllerServer;
import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.core.control.Token;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.net.socket.Sockets;
import io.skymesh.node.NodeServer;
import io.skymesh.scenario.Scenario;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All roles of a run in this process, talking over loopback as they would over a network. */
public final class LocalMesh implements AutoCloseable {
  static final InetSocketAddress ANY_PORT = new InetSocketAddress(Sockets.LOOPBACK, 0);

  /**
   * With fewer cores than this, one thread moves all frames. That halves the kernel's work, because
   * no datagram changes core, and it leaves a core for the JIT compiler.
   */
  private static final int CORES_FOR_SEPARATE_THREADS = 4;

  private final EventLoopGroup channelLoop;
  private final EventLoopGroup nodeLoops;
  private final AddedNodes addedNodes;
  private final ControllerServer controller;
  private final List<ChannelServer> shards;
  private final List<Integer> addresses;
  private @Nullable NodeServer nodes;

  /** Starts the controller and the emulator. Time cannot begin before the nodes are up. */
  public LocalMesh(
      Scenario scenario, long runId, String runtime, InetSocketAddress api, Token ownerKey) {
    addedNodes = new AddedNodes(ANY_PORT);
    controller =
        new ControllerServer(
            scenario,
            runId,
            Deployment.onHost(runtime, Token.fromEnvironment()).ownedBy(ownerKey).with(addedNodes),
            ANY_PORT,
            api);
    addedNodes.serve(controller);
    int cores = Runtime.getRuntime().availableProcessors();
    channelLoop =
        Sockets.loops(
            "channel", cores < CORES_FOR_SEPARATE_THREADS ? 1 : scenario.config().shards());
    nodeLoops = cores < CORES_FOR_SEPARATE_THREADS ? channelLoop : Sockets.loops("node", cores / 2);
    shards =
        Stream.generate(
                () ->
                    new ChannelServer(
                        channelLoop.next(), controller.controlAddress(), ANY_PORT, false))
            .limit(scenario.config().shards())
            .toList();
    addresses = scenario.nodes().stream().map(NodeSpec::address).toList();
  }

  public ControllerServer startNodes() {
    nodes = new NodeServer(nodeLoops, controller.controlAddress(), addresses, ANY_PORT);
    return controller;
  }

  public ControllerServer controller() {
    return controller;
  }

  @Override
  public void close() {
    if (nodes != null) {
      nodes.close();
    }
    addedNodes.close();
    shards.forEach(ChannelServer::close);
    controller.close();
    Sockets.close(nodeLoops);
    Sockets.close(channelLoop);
  }
}
