package io.skymesh.channel;

import io.skymesh.channel.model.ChannelMachine;
import io.skymesh.channel.model.medium.Outlet;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.air.AirSocket;
import io.skymesh.net.air.SocketCounter;
import io.skymesh.net.clock.ClockLeader;
import io.skymesh.net.role.RoleHost;
import io.skymesh.net.socket.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The emulator's two sockets: one in the run's multicast group, and one for unicast both ways. A
 * node is known by the address from which it attached with its key.
 */
final class ChannelSockets {
  /**
   * After this many new tasks, due work is done before more datagrams are read. An overload then
   * fills only the socket.
   */
  private static final int MAX_NEW_TASKS = 256;

  private final RoleHost host;
  private final long runId;
  private final long[] keys;
  private final InetAddress local;
  private final @Nullable Endpoint[] attached;
  private final ControlMessage.ChannelSetup setup;

  /** For each node that may attach from a new socket, when its timers begin. */
  private final Map<Integer, Long> rekeyed = new HashMap<>();

  private final SocketCounter counter = new SocketCounter();
  private final AirSocket unicast;
  private final ChannelMachine machine;

  /** Null unless time is elastic and has started. */
  private @Nullable ClockLeader leader;

  ChannelSockets(
      RoleHost host, ControlMessage.ChannelSetup setup, InetAddress local, EventListener events)
      throws IOException {
    this.host = host;
    this.runId = setup.runId();
    this.keys = setup.keys();
    this.local = local;
    this.setup = setup;
    this.attached = new Endpoint[keys.length];
    this.unicast =
        new AirSocket(host.loop(), Endpoint.of(local, 0), local, runId, new SocketListener(false));
    machine = new ChannelMachine(setup, new Downlinks(), events);
    // On loopback most nodes share a process, so batches would gain nothing.
    if (!local.isLoopbackAddress()) {
      machine.batchPositionReports(host::nowNs);
    }
  }

  ChannelMachine machine() {
    return machine;
  }

  /** Makes this shard the leader of elastic time, starting from the given time. */
  ClockLeader startClockLeader(long timeNs) {
    // With one shard, the leader knows each node's timers, and itself holds the node's reports
    // until the next one.
    boolean leaderHoldsReports =
        setup.config().shards() == 1 && setup.config().network().canDelayPositionReports();
    if (leaderHoldsReports) {
      machine.sendPositionReportsSingly();
    }
    ClockLeader started =
        new ClockLeader(setup, timeNs, leaderHoldsReports, host, this::emit, host::send);
    for (int address = 0; address < attached.length; address++) {
      Endpoint endpoint = attached[address];
      if (endpoint != null) {
        started.attach(address, endpoint);
      }
    }
    leader = started;
    return started;
  }

  void onPace(ControlMessage.Pace pace) {
    Objects.requireNonNull(leader, "the start comes first").onPace(pace);
  }

  /** Treats a node as down until it attaches again. */
  void detach(int address) {
    machine.downUntil(address, Nanos.NEVER);
    if (leader != null) {
      leader.detach(address);
    }
  }

  /** Joins the run's group if the transport may use it, and says where nodes can send. */
  ControlMessage.Listening listen(Transport transport) {
    String address = unicast.udp().local().host();
    int port = unicast.udp().local().port();
    if (transport != Transport.UNICAST) {
      String group = group();
      try {
        AirSocket member =
            new AirSocket(
                host.loop(), Endpoint.of(group, 0), local, runId, new SocketListener(true));
        member.udp().join(local);
        return new ControlMessage.Listening(address, port, group, member.udp().local().port());
      } catch (IOException e) {
        if (transport == Transport.MULTICAST) {
          throw new RunFailedException(
              "cannot join multicast group " + group + " (try --set transport=unicast)", e);
        }
      }
    }
    return new ControlMessage.Listening(address, port, null, 0);
  }

  /** The multicast group of this run and shard, in the family of the local address. */
  private String group() {
    if (unicast.udp().local().isIpv4()) {
      // The range 239.255/16 is for local use; its top 256 addresses are taken by other services.
      return "239.255." + Math.floorMod(runId >> 8, 255) + "." + ((runId + setup.shard()) & 0xff);
    }
    // Groups in ff15::/16 are transient and site-local, so they need no scope id. RFC 3307 has
    // hosts choose group ids whose top bit is set.
    return "ff15::%x:%x"
        .formatted(0x8000 | ((runId >> 16) & 0x7fff), (runId + setup.shard()) & 0xffff);
  }

  /** Lets a node attach once more, from a new socket. */
  void rekey(ControlMessage.Rekey change) {
    keys[change.address()] = change.key();
    rekeyed.put(change.address(), change.fromNs());
    if (leader != null) {
      leader.await(change.address(), change.fromNs());
    }
  }

  ChannelStats stats() {
    return machine.stats(counter.stats());
  }

  void flush() {
    if (leader != null) {
      leader.flush();
    }
    unicast.flush();
  }

  private final class Downlinks implements Outlet {
    @Override
    public void send(int address, AirMessage.Downlink message) {
      if (leader == null || !leader.send(address, message)) {
        emit(address, message, attached[address]);
      }
    }

    /** Sends one message to each socket, which in {@code local} hundreds of nodes share. */
    @Override
    public void send(AirMessage.GroupReceive report) {
      Map<Endpoint, IntStream.Builder> bySocket = new LinkedHashMap<>();
      for (int receiver : report.receivers()) {
        Endpoint socket = attached[receiver];
        if (socket == null) {
          send(receiver, report.single());
        } else {
          bySocket.computeIfAbsent(socket, _ -> IntStream.builder()).add(receiver);
        }
      }
      for (IntStream.Builder atSocket : bySocket.values()) {
        int[] receivers = atSocket.build().toArray();
        send(receivers[0], receivers.length == 1 ? report.single() : report.to(receivers));
      }
    }
  }

  private void emit(int address, AirMessage message, @Nullable Endpoint to) {
    counter.sent(message);
    // After a restart, the nodes take a moment to attach again.
    if (to != null) {
      unicast.send(address, message, to);
    }
  }

  private final class SocketListener implements AirSocket.Listener {
    private final boolean multicast;
    private int backlog;

    SocketListener(boolean multicast) {
      this.multicast = multicast;
    }

    @Override
    public boolean onMessage(int address, AirMessage message, Endpoint sender) {
      if (message instanceof AirMessage.Bound bound) {
        // Another shard may have been told of the start a moment sooner.
        return leader == null ? !host.started() : leader.onBound(address, bound, sender);
      }
      if (address >= keys.length) {
        return false;
      }
      if (message instanceof AirMessage.Attach attach) {
        return attach.key() == keys[address] && onAttach(address, sender);
      }
      if (message instanceof AirMessage.Done done
          && leader != null
          && sender.equals(attached[address])) {
        leader.onDone(address, done);
        return true;
      }
      if (!(message instanceof AirMessage.Uplink uplink)
          || !sender.equals(attached[address])
          || !host.running()
          || !host.started()
          || !machine.accepts(address, uplink)) {
        return false;
      }
      counter.received(uplink);
      if (leader != null && uplink instanceof AirMessage.Transmit transmit) {
        leader.onTransmit(transmit);
      }
      host.guard(() -> machine.onUplink(address, uplink, host.nowNs()));
      if (machine.backlog() > backlog + MAX_NEW_TASKS) {
        onBurstEnd();
      }
      return true;
    }

    private boolean onAttach(int address, Endpoint sender) {
      // A node repeats its Attach as a keep-alive, which may arrive after the emulator has halted.
      boolean keepAlive = sender.equals(attached[address]) && !rekeyed.containsKey(address);
      if (!keepAlive) {
        // Every member of the group can read a key, so a key works from one socket only.
        if (!host.running() || (attached[address] != null && !rekeyed.containsKey(address))) {
          return false;
        }
        Optional.ofNullable(rekeyed.remove(address))
            .ifPresent(fromNs -> machine.downUntil(address, fromNs));
        attached[address] = sender;
        if (leader != null) {
          leader.attach(address, sender);
        }
      }
      emit(address, new AirMessage.Attached(multicast), sender);
      return true;
    }

    @Override
    public void onRefused() {
      counter.refused();
    }

    @Override
    public void onBurstEnd() {
      host.turn();
      backlog = machine.backlog();
    }
  }
}
