package io.skymesh.controller.live.lifecycle;

import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleConnection;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.controller.setup.RoleSetup;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportInterval;
import io.skymesh.core.control.Token;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Registers the roles that connect, sends each its setup, and starts scenario time once all are
 * ready.
 */
public final class RegistrationHandler {
  /** The start is set this far ahead, so that its message reaches every role in time. */
  private static final long START_MARGIN_NS = 500 * Nanos.MILLISECOND;

  /** A daemon that joins during the run gets this long to become ready. */
  private static final long REJOIN_MARGIN_NS = 3 * Nanos.SECOND;

  /** Limits the reports of all nodes together, so that watching a large run does not slow it. */
  private static final int REPORTS_PER_SECOND = 50;

  private final RoleRegistry roles;
  private final RoleSetup roleSetup;

  private final Deployment deployment;
  private final long leadInNs;
  private final TimeController time;
  private final SilenceDetector silences;
  private @Nullable Transport transport;

  public RegistrationHandler(
      RoleRegistry roles,
      RoleSetup roleSetup,
      Deployment deployment,
      TimeController time,
      SilenceDetector silences,
      long leadInNs) {
    this.silences = silences;
    this.time = time;
    this.roles = roles;
    this.roleSetup = roleSetup;
    this.deployment = deployment;
    this.leadInNs = leadInNs;
    roleSetup.nextWindow();
  }

  /**
   * Handles the first message of a connection, and returns its registration if it is accepted.
   *
   * @param finalMessage the answer to a role that connects after the run has ended, or null while
   *     the run is going
   */
  public @Nullable Registration register(
      RoleConnection connection,
      ControlMessage message,
      @Nullable ControlMessage finalMessage,
      long nowNs) {
    if (!(message instanceof ControlMessage.Hello hello)) {
      return reject(connection, "expected the emulator or a node");
    }
    if (!deployment.token().admits(hello.token())) {
      return reject(connection, "the token is wrong; see " + Token.VARIABLE);
    }
    if (hello.protocol() != ControlMessage.PROTOCOL) {
      return reject(connection, "it is another version of Skymesh; rebuild the images");
    }
    if (finalMessage != null) {
      connection.send(finalMessage);
      return null;
    }
    return switch (hello) {
      case ControlMessage.ChannelHello _ -> registerShard(connection, hello, nowNs);
      case ControlMessage.NodeHello node -> registerNode(connection, node, nowNs);
    };
  }

  public void onListening(Registration shard, ControlMessage.Listening where, long nowNs) {
    shard.setListening(where);
    if (time.started()) {
      shard.setGoneSinceNs(Nanos.NEVER);
      start(shard, nowNs);
    }
    for (Registration node : roles.nodes()) {
      if (node.configured()) {
        node.send(new ControlMessage.ShardMoved(shard.address(), where));
      } else {
        sendSetup(node, nowNs);
      }
    }
  }

  /**
   * Records that a node is ready. A run has one transport, so the first node that needs unicast
   * switches all nodes to it.
   */
  public void onReady(Registration node, Transport used) {
    node.setReadyOn(used);
    node.setGoneSinceNs(Nanos.NEVER);
    if (transport != Transport.UNICAST) {
      transport = used;
      if (used == Transport.UNICAST) {
        roles
            .nodes()
            .forEach(
                registration -> registration.sendIfConfigured(new ControlMessage.UseUnicast()));
      }
    }
  }

  /** The run's transport, or "none" until a node is ready. */
  public String transport() {
    return transport == null ? "none" : transport.label();
  }

  /** Starts scenario time if every role is ready, and returns whether it did. */
  public boolean startIfReady(long nowNs) {
    boolean ready =
        silences.registrations().isEmpty()
            && roles.shards().stream().allMatch(shard -> shard.listening() != null)
            && roles.nodesReady(Set.of()) == roles.nodes().size()
            && deployment.pods().arePrepared();
    if (ready) {
      time.start(nowNs, START_MARGIN_NS, leadInNs);
      silences.onStart(nodeReportInterval().renewS(), nowNs);
      roles.all().forEach(registration -> start(registration, nowNs));
    }
    return ready;
  }

  /**
   * Frees the registration of a role whose process has gone, so that another process can take it.
   */
  public void unregister(Registration registration, long nowNs) {
    if (!time.started()) {
      roles.disconnect(registration);
      if (!registration.isNode()) {
        roles.nodes().forEach(node -> node.setReadyOn(null));
      }
    } else if (registration.isNode()) {
      roles.onNodeLost(registration, nowNs);
    } else {
      roles.onShardLost(registration, nowNs);
    }
  }

  /**
   * Replaces a silent process with a new one. A process whose machine has died never closes its
   * connection.
   */
  private void replaceSilent(Registration registration, long nowNs) {
    RoleConnection silent = registration.connection();
    if (silent != null) {
      reject(silent, "another process has taken this silent one's place");
      unregister(registration, nowNs);
    }
  }

  private @Nullable Registration registerShard(
      RoleConnection connection, ControlMessage.Hello hello, long nowNs) {
    Registration registration =
        Stream.concat(
                roles.shards().stream().filter(shard -> shard.connection() == null),
                roles.shards().stream().filter(shard -> silences.isSilent(shard, nowNs)))
            .findFirst()
            .orElse(null);
    if (registration == null) {
      return reject(connection, "the channel emulator has already registered");
    }
    replaceSilent(registration, nowNs);
    roles.connect(registration, connection, hello.metricsUrl(), nowNs);
    registration.setConfigured(true);
    connection.send(
        roleSetup.channelSetup(
            registration.address(),
            time.started() ? Math.max(time.timeNs(nowNs), -leadInNs) : -leadInNs));
    connection.send(roleSetup.positionsSoFar());
    return registration;
  }

  private @Nullable Registration registerNode(
      RoleConnection connection, ControlMessage.NodeHello hello, long nowNs) {
    int nodes = roles.nodes().size();
    int address = deployment.pods().placement().addressOf(hello.slot(), hello.devices(), nodes);
    if (address < 0) {
      return reject(connection, "expected a node from 0 to " + (nodes - 1));
    }
    if (address >= nodes) {
      // This daemon has an unused slot of the last pod, so it has nothing to do.
      connection.send(new ControlMessage.Finish());
      return null;
    }
    Registration registration = roles.nodes().get(address);
    if (registration.connection() != null && !silences.isSilent(registration, nowNs)) {
      return reject(connection, roles.name(registration) + " has already registered");
    }
    replaceSilent(registration, nowNs);
    roles.connect(registration, connection, hello.metricsUrl(), nowNs);
    registration.setHasDevices(hello.devices());
    sendSetup(registration, nowNs);
    return registration;
  }

  private void sendSetup(Registration node, long nowNs) {
    List<ControlMessage.Listening> shards =
        roles.shards().stream().flatMap(shard -> Stream.ofNullable(shard.listening())).toList();
    if (shards.size() < roles.shards().size() || node.connection() == null) {
      return;
    }
    boolean late = time.started();
    long fromNs = late ? Math.max(time.timeNs(nowNs) + REJOIN_MARGIN_NS, -leadInNs) : -leadInNs;
    if (node.keyIssued()) {
      roles.sendToShards(roleSetup.rekey(node.address(), fromNs));
    }
    node.setKeyIssued(true);
    node.setConfigured(true);
    node.send(roleSetup.nodeSetup(node.address(), shards, node.hasDevices(), fromNs));
    node.send(roleSetup.positionsSoFar(node.address()));
    if (transport == Transport.UNICAST) {
      node.send(new ControlMessage.UseUnicast());
    }
    if (late) {
      start(node, nowNs);
    }
  }

  /**
   * Gives each node its own phase for reports, because 500 reports at once would make every frame
   * late.
   */
  private void start(Registration registration, long nowNs) {
    double phase = (double) registration.address() / roles.nodes().size();
    time.sendStart(
        registration,
        registration.isNode() ? nodeReportInterval().withPhase(phase) : ReportInterval.of(1),
        nowNs);
  }

  /** Returns the real time in which every node reports once. */
  public int reportIntervalS() {
    return nodeReportInterval().reportS();
  }

  private ReportInterval nodeReportInterval() {
    return ReportInterval.of(Math.ceilDiv(roles.nodes().size(), REPORTS_PER_SECOND));
  }

  private static @Nullable Registration reject(RoleConnection connection, String cause) {
    connection.send(new ControlMessage.Failed(cause));
    connection.close();
    return null;
  }
}
