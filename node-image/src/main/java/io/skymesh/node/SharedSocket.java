package io.skymesh.node;

import io.netty.channel.EventLoop;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.net.air.AirSocket;
import io.skymesh.net.clock.ClockFollower;
import io.skymesh.net.clock.WallClock;
import io.skymesh.net.socket.Endpoint;
import io.skymesh.node.model.topology.PlanningPool;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The UDP socket of all daemons on one event loop. A container has one daemon on its loop. In
 * {@code local} a loop has hundreds, whose frames can then share datagrams, and which follow
 * elastic time together.
 */
final class SharedSocket implements AirSocket.Listener {
  private final EventLoop loop;
  private @Nullable ChannelClient[] clients = {};
  private final List<Runnable> flushTasks = new ArrayList<>();
  private @Nullable AirSocket socket;
  private final PlanningPool planningPool = PlanningThreads.newPool();
  private @Nullable ClockFollower follower;

  /** The first daemon counts the refused datagrams that belong to no daemon. */
  private @Nullable ChannelClient first;

  SharedSocket(EventLoop loop) {
    this.loop = loop;
  }

  EventLoop loop() {
    return loop;
  }

  /**
   * Registers a daemon's client for the messages to its address. The first daemon opens the socket.
   */
  AirSocket add(
      ChannelClient client, ControlMessage.NodeSetup setup, InetAddress local, WallClock wall)
      throws IOException {
    int address = setup.node().address();
    clients = address < clients.length ? clients : Arrays.copyOf(clients, 2 * address + 1);
    clients[address] = client;
    if (socket == null) {
      first = client;
      follower =
          new ClockFollower(
              setup.config().shards(),
              setup.config().shardOf(address),
              wall::clockNs,
              (from, done, shard) -> Objects.requireNonNull(clients[from]).answer(done, shard));
      socket = new AirSocket(loop, Endpoint.of(local, 0), local, setup.runId(), this);
      if (setup.shards().stream().anyMatch(shard -> shard.group() != null)) {
        socket.udp().sendMulticastOn(local);
      }
    }
    return socket;
  }

  PlanningPool planningPool() {
    return planningPool;
  }

  ClockFollower follower() {
    return Objects.requireNonNull(follower, "a daemon has been added");
  }

  @Nullable ChannelClient clientAt(int address) {
    return address < clients.length ? clients[address] : null;
  }

  void beforeEachFlush(Runnable task) {
    flushTasks.add(task);
  }

  void flush() {
    flushTasks.forEach(Runnable::run);
    follower().answer();
    Objects.requireNonNull(socket).flush();
  }

  @Override
  public boolean onMessage(int address, AirMessage message, Endpoint sender) {
    ChannelClient client = clientAt(address);
    return client != null && client.onMessage(message, sender);
  }

  @Override
  public void onRefused() {
    Objects.requireNonNull(first).onRefused();
  }

  @Override
  public void onBurstEnd() {
    follower().runTimers();
    flush();
  }
}
