package io.skymesh.node.model.group;

import io.skymesh.api.Plugins;
import io.skymesh.core.Seeds;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.endpoint.GroupEndpoint;
import io.skymesh.node.model.routing.RouterHost;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Carries broadcast and multicast packets by the classic flooding of RFC 6621: every node sends
 * each packet on once, until its TTL is used up. The groups that a routing protocol carries itself
 * are left to the router, unless they have to cross a ground network.
 */
public final class MulticastForwarder {
  /** Neighbours get a packet at the same instant, and would collide if all sent it on at once. */
  private static final long MAX_JITTER_NS = 10 * Nanos.MILLISECOND;

  private static final int NO_RADIO = -1;

  private final NodeContext context;
  private final GroupEndpoint endpoint;
  private final RouterHost router;
  private final Mission mission;
  private final NetworkSpec network;
  private final boolean checked;
  private final boolean relays;
  private final long key;
  private final DuplicateDetector duplicates = new DuplicateDetector();
  private int[] lockedPeers = {};
  private int number;

  public MulticastForwarder(
      NodeContext context, GroupEndpoint endpoint, RouterHost router, Mission mission) {
    this.context = context;
    this.endpoint = endpoint;
    this.router = router;
    this.mission = mission;
    network = context.config.network();
    checked = network.needs().damagedFrames();
    relays =
        !network.external()
            && !Plugins.of(RoutingProtocol.class).get(network.routing()).isSingleHop();
    key = Seeds.key(context.config.seed(), "flooding", context.node.id());
    number = (int) Seeds.mix(key, context.nowNs());
  }

  public void onLinks(int[] peers) {
    lockedPeers = peers;
  }

  /** Sends a valid packet that starts at this node. An absent node sends nothing. */
  public void send(byte[] packet) {
    if (!context.present()) {
      return;
    }
    Packet departed = endpoint.depart(packet);
    int group = groupOfRouter(packet);
    if (group != Mission.NO_GROUP) {
      router.sendToGroup(group, departed);
      return;
    }
    int hops = Math.max(IpPacket.ttl(packet), network.ip().minTtl());
    forward(
        new GroupHeader(context.node.address(), ++number, hops),
        departed,
        NO_RADIO,
        AirMessage.NOBODY);
  }

  public void onFrame(Frame frame) {
    GroupHeader header = GroupHeader.read(frame.bytes(), checked);
    if (header == null
        || !context.present()
        || header.source() == context.node.address()
        || !duplicates.add(header.source(), header.number())) {
      return;
    }
    byte[] bytes =
        Arrays.copyOfRange(frame.bytes(), GroupHeader.bytes(checked), frame.bytes().length);
    Packet packet = new Packet(bytes, frame.trace());
    endpoint.arrive(packet);
    // Without relays in the air, a station still joins its radios to the wire.
    if (header.hopsLeft() > 1 && (relays || network.ground().isStation(context.node.address()))) {
      forward(header.afterHop(), packet, frame.radio(), frame.from());
    }
  }

  private int groupOfRouter(byte[] packet) {
    if (!network.needs().groupTraffic()
        || network.ground().hasStations()
        || IpPacket.isIpv6(packet)) {
      return Mission.NO_GROUP;
    }
    int group = mission.groupOf(Ipv4.destination(packet));
    return group == Mission.EVERYONE || network.needs().missionPlan() ? group : Mission.NO_GROUP;
  }

  /** A packet goes back neither over the beam nor over the wire that it came by. */
  private void forward(GroupHeader header, Packet packet, int cameOn, int cameFrom) {
    Packet frame = packet.withBytes(header.frame(packet.bytes(), checked));
    for (int radio : context.node.radios()) {
      RadioSpec spec = context.config.radios().get(radio);
      if (!context.config.carriesData(radio)
          || radio == network.ground().fallback()
          || (radio == cameOn && (radio == network.ground().wire() || !relays))) {
        continue;
      }
      if (spec.steering() != null) {
        IntStream.of(lockedPeers)
            .filter(peer -> peer != cameFrom)
            .forEach(peer -> transmit(radio, peer, frame));
      } else if (cameOn != NO_RADIO && spec.omni().contended()) {
        double share = Seeds.uniform(Seeds.mix(Seeds.mix(key, header.source()), header.number()));
        context.at(
            context.eventTimeNs() + (long) (share * MAX_JITTER_NS),
            _ -> transmit(radio, Frame.BROADCAST, frame));
      } else {
        transmit(radio, Frame.BROADCAST, frame);
      }
    }
  }

  private void transmit(int radio, int to, Packet frame) {
    if (context.present()) {
      context.transmit(radio, to, Frame.Kind.GROUP, frame.trace(), frame.bytes());
    }
  }
}
