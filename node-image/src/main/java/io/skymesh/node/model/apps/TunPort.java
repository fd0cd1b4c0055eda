package io.skymesh.node.model.apps;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.metrics.Counter;
import io.skymesh.node.ip.IcmpErrors;
import io.skymesh.node.ip.IpHeader;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.endpoint.AppCounters;
import io.skymesh.node.model.endpoint.DevicePort;
import io.skymesh.node.model.group.MulticastForwarder;
import io.skymesh.node.model.routing.NodeRouterContext;
import io.skymesh.node.model.routing.RouterHost;
import io.skymesh.protocols.routing.Packet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins a TUN device to the node's router. */
public final class TunPort implements DevicePort {
  /** This many packets can wait for the oracle, which answers within a round trip. */
  private static final int MAX_WAITING = 4_096;

  private final NodeContext context;
  private final AppCounters apps;
  private final AppHost host;
  private final NodeRouterContext routerPort;
  private final RouterHost router;
  private final MulticastForwarder groups;
  private final List<String> nodeIds;
  private final Map<Integer, List<Waiting>> waiting = new HashMap<>();
  private int waitingCount;

  private record Waiting(byte[] packet, long sentNs) {}

  public TunPort(
      NodeContext context,
      AppCounters apps,
      AppHost host,
      NodeRouterContext routerPort,
      RouterHost router,
      MulticastForwarder groups,
      List<String> nodeIds) {
    this.groups = groups;
    this.context = context;
    this.apps = apps;
    this.host = host;
    this.routerPort = routerPort;
    this.router = router;
    this.nodeIds = nodeIds;
  }

  /** Whether a packet from the kernel is for a node or a group, and so may enter the mesh. */
  public boolean isForMesh(byte[] packet) {
    return IpPacket.isValid(packet)
        && !isForDaemon(packet)
        && (IpPacket.isForGroup(packet) || IpPacket.destinationNode(packet, nodeIds.size()) >= 0);
  }

  @Override
  public void onPacket(int device, byte[] packet) {
    if (!IpPacket.isValid(packet)) {
      reject(null);
      return;
    }
    if (isForDaemon(packet)) {
      return;
    }
    int mtu = context.config.network().mtu();
    int to = IpPacket.destinationNode(packet, nodeIds.size());
    boolean forGroup = IpPacket.isForGroup(packet);
    Consumer<byte[]> sender = forGroup ? groups::send : each -> send(to, each);
    if (!forGroup && (to < 0 || to == context.node.address())) {
      reject(IcmpErrors.hostUnreachable(packet));
    } else if (packet.length <= mtu) {
      sender.accept(packet);
    } else if (!IpPacket.isIpv6(packet) && Ipv4.mayFragment(packet)) {
      Ipv4.fragments(packet, mtu).forEach(sender);
    } else {
      reject(IcmpErrors.tooBig(packet, mtu));
    }
  }

  /** A kernel sends these unasked, and the mesh has no use for them. */
  private boolean isForDaemon(byte[] packet) {
    return IpHeader.isLinkControl(packet)
        || (IpPacket.isIpv6(packet)
            && IpPacket.isForGroup(packet)
            && !context.config.network().ip().ipv6());
  }

  @Override
  public void deliver(Packet packet) {
    apps.arrived(packet);
    write(packet.bytes());
  }

  @Override
  public void deliverToGroup(byte[] packet) {
    write(packet);
  }

  private void write(byte[] packet) {
    apps.count(Counter.STRAY_PACKETS, host.write(context.config.network().radio(), packet) ? 0 : 1);
  }

  /** Sends the packets that have waited for the oracle to follow their destination. */
  public void onFollowed(int address) {
    if (address < nodeIds.size()) {
      routerPort.follow(address, nodeIds.get(address));
    }
    for (Waiting next : Objects.requireNonNullElse(waiting.remove(address), List.<Waiting>of())) {
      waitingCount--;
      route(address, next.packet(), next.sentNs());
    }
  }

  private void reject(byte @Nullable [] answer) {
    apps.count(Counter.STRAY_PACKETS, 1);
    if (answer != null) {
      host.write(context.config.network().radio(), answer);
    }
  }

  private void send(int to, byte[] packet) {
    if (!routerPort.mustAskAbout(to)) {
      route(to, packet, context.eventTimeNs());
    } else if (waitingCount == MAX_WAITING) {
      apps.count(Counter.UNREAD_PACKETS, 1);
    } else {
      if (!waiting.containsKey(to)) {
        host.follow(to);
      }
      waiting
          .computeIfAbsent(to, _ -> new ArrayList<>())
          .add(new Waiting(packet, context.eventTimeNs()));
      waitingCount++;
    }
  }

  private void route(int to, byte[] packet, long sentNs) {
    Packet payload = apps.depart(to, packet, sentNs);
    if (!context.present()) {
      routerPort.drop(payload, DropReason.NODE_DOWN);
    } else if (!context.config.canCarryPackets(context.node)) {
      routerPort.drop(payload, DropReason.NO_ROUTE);
    } else {
      router.send(to, payload);
    }
  }
}
