package io.skymesh.node.model.gateway;

import io.skymesh.core.Seeds;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.control.GatewayStats;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.endpoint.AppCounters;
import io.skymesh.node.model.endpoint.PacketEndpoint;
import io.skymesh.node.model.routing.NodeRouterContext;
import io.skymesh.node.model.routing.RouterHost;
import io.skymesh.protocols.aerotp.AeroTp;
import io.skymesh.protocols.aerotp.Application;
import io.skymesh.protocols.aerotp.Connection;
import io.skymesh.protocols.aerotp.Segment;
import io.skymesh.protocols.aerotp.TransportHost;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Joins AeroTP to the node's router. AeroTP's segments travel in IP packets, which count as packets
 * of applications.
 */
public final class Gateways {
  private final NodeContext context;
  private final NodeCounters counters;
  private final PacketEndpoint endpoint;
  private final AppCounters apps;
  private final NodeRouterContext port;
  private final RouterHost router;
  private final AeroTp transport = new AeroTp(new Host());

  /** The seed includes the start time, so that a restarted daemon draws new connection numbers. */
  private final Random random;

  private @Nullable SocketHost sockets;
  private long lastNs;
  private int packets;

  public Gateways(
      NodeContext context,
      NodeCounters counters,
      PacketEndpoint endpoint,
      AppCounters apps,
      NodeRouterContext port,
      RouterHost router) {
    this.endpoint = endpoint;
    this.context = context;
    this.counters = counters;
    this.apps = apps;
    this.port = port;
    this.router = router;
    lastNs = Math.max(context.nowNs(), 0);
    random =
        Seeds.stream(context.config.seed(), "aerotp", context.node.id(), Long.toString(lastNs));
    router.onDown(transport::onNodeDown);
  }

  public void setSocketHost(SocketHost host) {
    sockets = host;
  }

  /** Adds a gateway during the run, and has the oracle follow its peer. */
  public void add(Gateway gateway, String peerId) {
    port.follow(gateway.peerOf(context.node.address()), peerId);
    add(gateway);
  }

  public void add(Gateway gateway) {
    endpoint.setTransport(this::onPacket);
    transport.add(gateway);
    if (gateway.ends() instanceof Gateway.Ends.Transfer transfer
        && gateway.from() == context.node.address()
        && transfer.startNs() >= context.nowNs()) {
      context.at(
          transfer.startNs(),
          _ -> {
            BulkTransferApp source = new BulkTransferApp(context, transfer.bytes(), true);
            source.start(open(gateway.id(), source));
          });
    }
  }

  /**
   * Runs a task in the node's time, in the order of the calls. Only such a task may use a
   * connection, open one or remove a gateway.
   */
  public void at(long timeNs, Runnable task) {
    lastNs = Math.max(lastNs, timeNs);
    context.at(lastNs, _ -> task.run());
  }

  public Connection open(int gateway, Application application) {
    Connection connection = transport.open(gateway, application);
    if (!context.present()) {
      transport.onNodeDown();
    }
    return connection;
  }

  public void remove(int gateway) {
    transport.remove(gateway);
  }

  /** Takes a valid IP packet of AeroTP's. False if it was damaged. */
  boolean onPacket(byte[] packet) {
    Segment segment =
        Segment.read(Arrays.copyOfRange(packet, Ipv4.headerBytes(packet), packet.length));
    int from = MeshAddress.node(Ipv4.source(packet), port.mission().nodes());
    if (segment != null && from >= 0 && from != context.node.address()) {
      transport.onSegment(from, segment);
    }
    return segment != null && segment.whole();
  }

  public List<GatewayStats> stats() {
    return transport.stats();
  }

  private final class Host implements TransportHost {
    @Override
    public int address() {
      return context.node.address();
    }

    @Override
    public long nowNs() {
      return context.nowNs();
    }

    @Override
    public int segmentBytes() {
      return context.config.network().mtu() - Ipv4.HEADER_BYTES;
    }

    @Override
    public Random random() {
      return random;
    }

    @Override
    public void schedule(long delayNs, Runnable task) {
      context.at(nowNs() + Math.max(delayNs, 0), _ -> task.run());
    }

    @Override
    public void send(int peer, int dscp, byte[] segment, int spread) {
      byte[] packet =
          Ipv4.start(
              MeshAddress.of(address()),
              MeshAddress.of(peer),
              Segment.PROTOCOL,
              packets++,
              segment.length);
      Ipv4.payload(packet).put(segment);
      Ipv4.setTos(packet, dscp << 2);
      if (context.present()) {
        router.send(peer, apps.depart(peer, packet, context.eventTimeNs()), spread);
      }
    }

    @Override
    public boolean isCongested(int peer, int dscp) {
      return router.isCongested(peer, dscp);
    }

    @Override
    public void count(String name) {
      counters.countForTransport(name);
    }

    @Override
    public Application accept(Gateway gateway, Connection connection) {
      if (gateway.ends() instanceof Gateway.Ends.Spliced ends) {
        return Objects.requireNonNull(sockets).connect(ends, connection);
      }
      BulkTransferApp sink = new BulkTransferApp(context, 0, false);
      sink.start(connection);
      return sink;
    }

    @Override
    public void onFailure(Gateway gateway, String cause) {
      if (sockets != null) {
        sockets.onReset(gateway.id(), cause);
      }
    }
  }
}
