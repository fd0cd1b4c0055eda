package io.skymesh.node;

import io.netty.channel.EventLoop;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.net.air.AirSocket;
import io.skymesh.net.clock.ClockFollower;
import io.skymesh.net.clock.WallClock;
import io.skymesh.net.socket.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The UDP socket of all daemons on one event loop. In a container that is one daemon. In {@code
 * local} it is hundreds, whose frames can then share datagrams, and who follow elastic time as one.
 */
final class SharedSocket implements AirSocket.Listener {
  private final EventLoop loop;
  private @Nullable ChannelClient[] ports = {};
  private @Nullable AirSocket socket;
  private @Nullable ClockFollower follower;

  /** Counts what belongs to none of the daemons. */
  private @Nullable ChannelClient first;

  SharedSocket(EventLoop loop) {
    this.loop = loop;
  }

  EventLoop loop() {
    return loop;
  }

  /** Has a daemon's messages go to its port. The first daemon opens the socket. */
  AirSocket add(
      ChannelClient port, ControlMessage.NodeSetup setup, InetAddress local, WallClock wall)
      throws IOException {
    int address = setup.node().address();
    ports = address < ports.length ? ports : Arrays.copyOf(ports, 2 * address + 1);
    ports[address] = port;
    if (socket == null) {
      first = port;
      follower =
          new ClockFollower(
              setup.config().shards(),
              setup.config().shardOf(address),
              wall::clockNs,
              (from, done, shard) -> Objects.requireNonNull(ports[from]).answer(done, shard));
      socket = new AirSocket(loop, Endpoint.of(local, 0), setup.runId(), this);
      if (setup.shards().stream().anyMatch(shard -> shard.group() != null)) {
        socket.udp().sendMulticastOn(local);
      }
    }
    return socket;
  }

  ClockFollower follower() {
    return Objects.requireNonNull(follower, "a daemon has been added");
  }

  void flush() {
    follower().answer();
    Objects.requireNonNull(socket).flush();
  }

  @Override
  public boolean onMessage(int address, AirMessage message, Endpoint sender) {
    ChannelClient port = address < ports.length ? ports[address] : null;
    return port != null && port.onMessage(message, sender);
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
