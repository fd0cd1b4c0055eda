package io.skymesh.node;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.scenario.Transport;
import io.skymesh.net.air.AirSocket;
import io.skymesh.net.air.SocketCounter;
import io.skymesh.net.clock.RoleClock;
import io.skymesh.net.role.RoleHost;
import io.skymesh.net.socket.Endpoint;
import io.skymesh.node.model.NodeMachine;
import io.skymesh.node.model.apps.AppHost;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Carries a node's messages to and from the channel emulator. The client sends an attach message to
 * each of the emulator's shards. That message also probes multicast for {@code transport: auto},
 * and is repeated as a keep-alive.
 */
final class ChannelClient {
  private static final long RETRY_MS = 250;
  private static final int MULTICAST_PROBES = 12;
  private static final int MAX_ATTEMPTS = 60;

  private final RoleHost host;
  private final ControlMessage.NodeSetup setup;
  private final SocketCounter counter = new SocketCounter();
  private final SharedSocket shared;
  private final AirSocket socket;
  private final RoleClock elasticClock;
  private final NodeMachine machine;
  private final List<Shard> shards;
  private boolean unicastOnly;
  private @Nullable Future<?> attachRetry;
  private @Nullable Future<?> keepAliveRetry;
  private int unansweredKeepAlives;

  private static final class Shard {
    final Endpoint emulator;
    final @Nullable Endpoint group;
    Endpoint destination;
    boolean attached;
    boolean answered;

    Shard(ControlMessage.Listening listening) {
      String groupHost = listening.group();
      emulator = Endpoint.of(listening.host(), listening.port());
      group = groupHost == null ? null : Endpoint.of(groupHost, listening.groupPort());
      destination = emulator;
    }
  }

  ChannelClient(
      RoleHost host,
      SharedSocket shared,
      ControlMessage.NodeSetup setup,
      InetAddress local,
      EventListener events,
      @Nullable AppHost apps)
      throws IOException {
    this.host = host;
    this.setup = setup;
    shards =
        setup.shards().stream().map(Shard::new).collect(Collectors.toCollection(ArrayList::new));
    this.shared = shared;
    socket = shared.add(this, setup, local, host);
    elasticClock = shared.follower().join(setup.fromNs(), host::advance);
    machine = new NodeMachine(setup, this::send, events, apps, shared.planningPool());
  }

  NodeMachine machine() {
    return machine;
  }

  int address() {
    return setup.node().address();
  }

  NodeStats stats(boolean detailed) {
    return machine.stats(counter.stats(), detailed);
  }

  RoleClock elasticClock() {
    return elasticClock;
  }

  void flush() {
    shared.flush();
  }

  void answer(AirMessage.Done done, int shard) {
    socket.send(address(), done, shards.get(shard).destination);
  }

  /**
   * Sends attach messages until all shards answer, and then tells the controller that this node is
   * ready.
   */
  void attach() {
    if (attachRetry != null) {
      attachRetry.cancel(false);
    }
    attach(0);
  }

  /** Switches to unicast, because multicast has failed for another node. */
  void useUnicast() {
    unicastOnly = true;
    for (Shard shard : shards) {
      shard.destination = shard.emulator;
      // The shard's unicast socket takes segments only from a node that has attached to it.
      if (hasBegunToAttach()) {
        socket.send(address(), new AirMessage.Attach(setup.key()), shard.emulator);
      }
    }
    socket.flush();
  }

  /** Checks that frames still get to every shard and back, unless such a check is under way. */
  void keepAlive() {
    if (keepAliveRetry == null) {
      shards.forEach(shard -> shard.answered = false);
      shared.follower().repeat();
      sendKeepAlives();
    }
  }

  /** Counts attempts and not time, so that a stall of this process is not blamed on a shard. */
  private void sendKeepAlives() {
    if (!host.running()) {
      return;
    }
    if (unansweredKeepAlives++ == ControlMessage.EmulatorReach.TIMEOUT_S) {
      host.send(new ControlMessage.EmulatorReach(false));
    }
    shards.stream()
        .filter(shard -> shard.attached && !shard.answered)
        .forEach(
            shard -> socket.send(address(), new AirMessage.Attach(setup.key()), shard.destination));
    flush();
    keepAliveRetry =
        host.loop().schedule(() -> host.guard(this::sendKeepAlives), 1, TimeUnit.SECONDS);
  }

  private void onAnswer(Shard shard) {
    shard.answered = true;
    if (keepAliveRetry != null && shards.stream().allMatch(each -> each.answered)) {
      keepAliveRetry.cancel(false);
      keepAliveRetry = null;
      if (unansweredKeepAlives > ControlMessage.EmulatorReach.TIMEOUT_S) {
        host.send(new ControlMessage.EmulatorReach(true));
      }
      unansweredKeepAlives = 0;
    }
  }

  /** Attaches to a shard that has restarted. */
  void move(ControlMessage.ShardMoved moved) {
    shards.set(moved.shard(), new Shard(moved.where()));
    shared.follower().forget(moved.shard());
    machine.onChannelRestarted();
    if (hasBegunToAttach()) {
      attach();
    }
  }

  /** An answer makes this node ready, so the node must not attach before its warm-up has ended. */
  private boolean hasBegunToAttach() {
    return attachRetry != null;
  }

  private void attach(int attempt) {
    List<Shard> unattached = shards.stream().filter(shard -> !shard.attached).toList();
    if (unattached.isEmpty() || !host.running()) {
      return;
    }
    boolean multicastOnly = setup.transport() == Transport.MULTICAST;
    // In mid-run the emulator may be on its way back, and the controller decides how long to wait.
    if (attempt == MAX_ATTEMPTS && !host.started()) {
      throw new RunFailedException(
          multicastOnly
              ? "multicast does not reach the channel emulator; try --set transport=unicast"
              : "no answer from the channel emulator at UDP " + unattached.getFirst().emulator);
    }
    for (Shard shard : unattached) {
      Endpoint group = shard.group;
      Endpoint to =
          group != null && !unicastOnly && (multicastOnly || attempt < MULTICAST_PROBES)
              ? group
              : shard.emulator;
      socket.send(setup.node().address(), new AirMessage.Attach(setup.key()), to);
    }
    socket.flush();
    attachRetry =
        host.loop()
            .schedule(() -> host.guard(() -> attach(attempt + 1)), RETRY_MS, TimeUnit.MILLISECONDS);
  }

  private void send(AirMessage.Uplink message) {
    if (message.forAllShards()) {
      shards.forEach(shard -> send(message, shard));
    } else {
      send(message, shards.get(setup.config().shardOf(setup.node().address(), message)));
    }
  }

  private void send(AirMessage message, Shard shard) {
    counter.sent(message);
    socket.send(setup.node().address(), message, shard.destination);
  }

  /** Takes a message for this node, or returns false to refuse it. */
  boolean onMessage(AirMessage message, Endpoint sender) {
    int number = shardAt(sender);
    if (number < 0) {
      return false;
    }
    if (message instanceof AirMessage.Grant grant) {
      host.guard(() -> shared.follower().onGrant(number, address(), grant));
      return true;
    }
    if (message instanceof AirMessage.Attached answer) {
      Shard shard = shards.get(number);
      if (!shard.attached) {
        onAttached(shard, answer.byMulticast());
      }
      onAnswer(shard);
      return true;
    }
    if (!(message instanceof AirMessage.Downlink downlink)) {
      return false;
    }
    boolean taken =
        downlink instanceof AirMessage.GroupReceive group
            ? handToAll(group)
            : handToThisNode(downlink);
    if (taken) {
      counter.received(downlink);
    }
    host.guard(
        () -> {
          if (shared.follower().onDownlink(number) && taken) {
            counter.missed();
          }
        });
    return taken;
  }

  /** Returns false if any receiver has missed the report, so that it counts as a host drop. */
  private boolean handToAll(AirMessage.GroupReceive group) {
    AirMessage.Receive report = group.single();
    OptionalLong seenNs = OptionalLong.empty();
    boolean allTook = true;
    for (int receiver : group.receivers()) {
      ChannelClient client = shared.clientAt(receiver);
      if (client != null && client.isListening()) {
        seenNs = seenNs.isPresent() ? seenNs : OptionalLong.of(client.host.clock().observedNs());
        client.hand(report, seenNs.getAsLong());
      } else {
        allTook = false;
      }
    }
    return allTook;
  }

  private boolean handToThisNode(AirMessage.Downlink message) {
    boolean listening = isListening();
    if (listening) {
      hand(message, host.clock().observedNs());
    }
    return listening;
  }

  private boolean isListening() {
    return host.started() && host.running();
  }

  private void hand(AirMessage.Downlink message, long seenNs) {
    long deadlineNs = machine.nextDeadlineNs();
    long urgentNs = machine.nextUrgentNs();
    host.guard(() -> machine.onDownlink(message, seenNs));
    if (machine.nextDeadlineNs() != deadlineNs || machine.nextUrgentNs() != urgentNs) {
      host.rearm();
    }
  }

  void onRefused() {
    counter.refused();
  }

  /** The number of the shard at an address, or -1 if there is none. */
  private int shardAt(Endpoint sender) {
    for (int shard = 0; shard < shards.size(); shard++) {
      if (shards.get(shard).emulator.equals(sender)) {
        return shard;
      }
    }
    return -1;
  }

  private void onAttached(Shard shard, boolean byMulticast) {
    shard.attached = true;
    shard.destination =
        byMulticast && !unicastOnly && shard.group != null ? shard.group : shard.emulator;
    if (shards.stream().allMatch(each -> each.attached)) {
      boolean unicast = shards.stream().anyMatch(each -> each.destination.equals(each.emulator));
      host.drive(machine);
      host.rearm();
      host.send(new ControlMessage.Ready(unicast ? Transport.UNICAST : Transport.MULTICAST));
    }
  }
}
