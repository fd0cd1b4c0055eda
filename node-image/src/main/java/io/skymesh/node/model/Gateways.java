package io.skymesh.node.model;

import io.skymesh.core.Seeds;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.control.GatewayTally;
import io.skymesh.core.scenario.Gateway;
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
 * Joins AeroTP to the node's router. Its segments are IP packets, and count as those of
 * applications.
 */
public final class Gateways {
  private final Avionics avionics;
  private final NodeLedger ledger;
  private final Terminus terminus;
  private final AppLedger apps;
  private final RouterPort port;
  private final RouterHost router;
  private final AeroTp transport = new AeroTp(new Host());

  /** A daemon that has restarted must not draw its former connections' numbers. */
  private final Random random;

  private @Nullable SocketHost sockets;
  private long lastNs;
  private int packets;

  Gateways(
      Avionics avionics,
      NodeLedger ledger,
      Terminus terminus,
      AppLedger apps,
      RouterPort port,
      RouterHost router) {
    this.terminus = terminus;
    this.avionics = avionics;
    this.ledger = ledger;
    this.apps = apps;
    this.port = port;
    this.router = router;
    lastNs = Math.max(avionics.nowNs(), 0);
    random =
        Seeds.stream(avionics.rules.seed(), "aerotp", avionics.node.id(), Long.toString(lastNs));
    router.onDown(transport::onNodeDown);
  }

  public void serve(SocketHost host) {
    sockets = host;
  }

  /** Adds one whose peer the oracle has not followed from the start. */
  public void add(Gateway gateway, String peerId) {
    port.follow(gateway.peerOf(avionics.node.address()), peerId);
    add(gateway);
  }

  void add(Gateway gateway) {
    terminus.serveTransport(this::onPacket);
    transport.add(gateway);
    if (gateway.ends() instanceof Gateway.Ends.Transfer transfer
        && gateway.from() == avionics.node.address()
        && transfer.startNs() >= avionics.nowNs()) {
      avionics.at(
          transfer.startNs(),
          _ -> {
            MadeUpApp source = new MadeUpApp(avionics, transfer.bytes(), true);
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
    avionics.at(lastNs, _ -> task.run());
  }

  public Connection open(int gateway, Application application) {
    Connection connection = transport.open(gateway, application);
    if (!avionics.present()) {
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
    if (segment != null && from >= 0 && from != avionics.node.address()) {
      transport.onSegment(from, segment);
    }
    return segment != null && segment.whole();
  }

  List<GatewayTally> tally() {
    return transport.tally();
  }

  private final class Host implements TransportHost {
    @Override
    public int address() {
      return avionics.node.address();
    }

    @Override
    public long nowNs() {
      return avionics.nowNs();
    }

    @Override
    public int segmentBytes() {
      return avionics.rules.network().mtu() - Ipv4.HEADER_BYTES;
    }

    @Override
    public Random random() {
      return random;
    }

    @Override
    public void schedule(long delayNs, Runnable task) {
      avionics.at(nowNs() + Math.max(delayNs, 0), _ -> task.run());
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
      if (avionics.present()) {
        router.send(peer, apps.depart(peer, packet, avionics.modelledNs()), spread);
      }
    }

    @Override
    public boolean isCongested(int peer, int dscp) {
      return router.isCongested(peer, dscp);
    }

    @Override
    public void count(String name) {
      ledger.countForTransport(name);
    }

    @Override
    public Application accept(Gateway gateway, Connection connection) {
      if (gateway.ends() instanceof Gateway.Ends.Spliced ends) {
        return Objects.requireNonNull(sockets).connect(ends, connection);
      }
      MadeUpApp sink = new MadeUpApp(avionics, 0, false);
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
