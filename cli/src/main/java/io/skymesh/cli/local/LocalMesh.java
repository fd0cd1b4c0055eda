package io.skymesh.cli.local;

import io.skymesh.channel.ChannelServer;
import io.skymesh.controller.ControllerServer;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.net.Sockets;
import io.skymesh.node.NodeServer;
import java.net.InetSocketAddress;

/** All roles of a run in this process, talking over loopback as they would over a network. */
public final class LocalMesh implements AutoCloseable {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress(Sockets.LOOPBACK, 0);

  private final ControllerServer controller;
  private final ChannelServer channel;
  private final NodeServer nodes;

  public LocalMesh(Scenario scenario, long runId, InetSocketAddress api) {
    controller = new ControllerServer(scenario, runId, "local", ANY_PORT, api);
    channel = new ChannelServer(controller.controlAddress(), ANY_PORT, false);
    nodes =
        new NodeServer(
            controller.controlAddress(),
            scenario.nodes().stream().map(NodeSpec::address).toList(),
            ANY_PORT);
  }

  public ControllerServer controller() {
    return controller;
  }

  public ChannelServer channel() {
    return channel;
  }

  @Override
  public void close() {
    nodes.close();
    channel.close();
    controller.close();
  }
}
