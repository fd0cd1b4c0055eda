package io.skymesh.node;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.scenario.Transport;
import io.skymesh.net.AirSocket;
import io.skymesh.net.RoleHost;
import io.skymesh.net.SocketCounter;
import io.skymesh.net.udp.Endpoint;
import io.skymesh.node.model.AppHost;
import io.skymesh.node.model.NodeMachine;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A node's end of the air. It attaches to each of the emulator's shards, which is also the probe of
 * {@code auto}.
 */
final class ChannelPort {
  private static final long RETRY_MS = 250;
  private static final int MULTICAST_PROBES = 12;
  private static final int MOST_ATTEMPTS = 60;

  private final RoleHost host;
  private final ControlMessage.NodeSetup setup;
  private final SocketCounter counter = new SocketCounter();
  private final AirSocket socket;
  private final NodeMachine machine;
  private final List<Shard> shards;

  private static final class Shard {
    final Endpoint emulator;
    final @Nullable Endpoint group;
    Endpoint destination;
    boolean attached;

    Shard(ControlMessage.Listening where) {
      String groupHost = where.group();
      emulator = Endpoint.of(where.host(), where.port());
      group = groupHost == null ? null : Endpoint.of(groupHost, where.groupPort());
      destination = emulator;
    }
  }

  ChannelPort(
      RoleHost host,
      SharedSocket shared,
      ControlMessage.NodeSetup setup,
      InetAddress local,
      @Nullable AppHost apps)
      throws IOException {
    this.host = host;
    this.setup = setup;
    shards =
        setup.shards().stream().map(Shard::new).collect(Collectors.toCollection(ArrayList::new));
    socket = shared.add(this, setup, local);
    machine = new NodeMachine(setup, this::send, apps);
  }

  NodeMachine machine() {
    return machine;
  }

  NodeTally tally(boolean detailed) {
    return machine.tally(counter.tally(), detailed);
  }

  void flush() {
    socket.flush();
  }

  /** Asks until all shards answer, and then tells the controller that this node is ready. */
  void attach() {
    attach(0);
  }

  /** Attaches to a shard that has restarted. */
  void move(ControlMessage.ShardMoved moved) {
    shards.set(moved.shard(), new Shard(moved.where()));
    machine.onChannelRestarted();
    attach();
  }

  private void attach(int attempt) {
    List<Shard> silent = shards.stream().filter(shard -> !shard.attached).toList();
    if (silent.isEmpty()) {
      return;
    }
    boolean insist = setup.transport() == Transport.MULTICAST;
    if (attempt == MOST_ATTEMPTS) {
      throw new RunFailedException(
          insist
              ? "multicast does not reach the channel emulator; try --set transport=unicast"
              : "no answer from the channel emulator at UDP " + silent.getFirst().emulator);
    }
    for (Shard shard : silent) {
      Endpoint group = shard.group;
      Endpoint to =
          group != null && (insist || attempt < MULTICAST_PROBES) ? group : shard.emulator;
      socket.send(setup.node().address(), new AirMessage.Attach(setup.key()), to);
    }
    socket.flush();
    host.loop()
        .schedule(() -> host.guard(() -> attach(attempt + 1)), RETRY_MS, TimeUnit.MILLISECONDS);
  }

  private void send(AirMessage.Uplink message) {
    if (message.forAllShards()) {
      shards.forEach(shard -> send(message, shard));
    } else {
      send(message, shards.get(setup.rules().shardOf(setup.node().address(), message)));
    }
  }

  private void send(AirMessage message, Shard shard) {
    counter.sent(message);
    socket.send(setup.node().address(), message, shard.destination);
  }

  /** Takes a message for this node, or returns false to refuse it. */
  boolean onMessage(AirMessage message, Endpoint sender) {
    Shard shard = shardAt(sender);
    if (shard == null || !host.running()) {
      return false;
    }
    if (message instanceof AirMessage.Attached answer) {
      if (!shard.attached) {
        onAttached(shard, answer.byMulticast());
      }
      return true;
    }
    if (!(message instanceof AirMessage.Downlink downlink) || !host.started()) {
      return false;
    }
    counter.received(downlink);
    host.guard(() -> machine.onDownlink(downlink, host.nowNs()));
    host.rearm();
    return true;
  }

  void onRefused() {
    counter.refused();
  }

  private @Nullable Shard shardAt(Endpoint sender) {
    for (Shard shard : shards) {
      if (shard.emulator.equals(sender)) {
        return shard;
      }
    }
    return null;
  }

  private void onAttached(Shard shard, boolean byMulticast) {
    shard.attached = true;
    shard.destination = byMulticast && shard.group != null ? shard.group : shard.emulator;
    if (shards.stream().allMatch(each -> each.attached)) {
      Shard own = shards.get(setup.rules().shardOf(setup.node().address()));
      host.drive(machine);
      host.rearm();
      host.send(
          new ControlMessage.Ready(
              own.destination.equals(own.emulator) ? Transport.UNICAST : Transport.MULTICAST));
    }
  }
}
