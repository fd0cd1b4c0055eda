package io.skymesh.node.model.endpoint;

import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.GroupStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.scenario.Mission;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.counters.PacketMeter;
import io.skymesh.protocols.routing.Packet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The place where broadcast and multicast packets enter and leave the mesh. It counts them for each
 * group, apart from all other packets.
 */
public final class GroupEndpoint {
  private static final int MAX_GROUPS = 256;

  private final NodeContext context;
  private final NodeCounters counters;
  private final PacketMeter meter;
  private final Set<Ipv6.Address> ofMission = new HashSet<>();
  private final Map<Ipv6.Address, Group> groups = new LinkedHashMap<>();
  private Set<Ipv6.Address> ofKernel = Set.of();
  private @Nullable DevicePort apps;
  private long latestSentNs = Long.MIN_VALUE;

  private static final class Group {
    final List<GroupStats.Counts> periods;
    boolean joined;

    Group(int count) {
      periods = new ArrayList<>(Collections.nCopies(count, GroupStats.Counts.NONE));
    }
  }

  public GroupEndpoint(
      NodeContext context, NodeCounters counters, PacketMeter meter, Mission mission) {
    this.context = context;
    this.counters = counters;
    this.meter = meter;
    for (Mission.Group group : mission.groups()) {
      if (group.members().contains(context.node.address())) {
        ofMission.add(Ipv6.Address.ofIpv4(group.ip()));
        group(Ipv6.Address.ofIpv4(group.ip())).joined = true;
      }
    }
  }

  /** Sets who gets every packet that arrives. The kernel discards those of other groups itself. */
  public void setDevicePort(DevicePort receiver) {
    apps = receiver;
  }

  /** Takes the groups that the node's applications belong to now. */
  public void setJoined(Set<Ipv6.Address> joined) {
    ofKernel = joined;
    joined.forEach(address -> group(address).joined = true);
  }

  /** Counts a valid packet as sent. Its time identifies it, so no two packets get the same time. */
  public Packet depart(byte[] packet) {
    latestSentNs = Math.max(latestSentNs + 1, context.eventTimeNs());
    counters.add(Counter.GROUP_PACKETS_SENT, 1);
    add(packet, latestSentNs, new GroupStats.Counts(1, packet.length, 0, 0, 0, 0, 0, 0));
    return new Packet(packet, new Trace(context.node.address(), latestSentNs, packet.length, 0, 0));
  }

  /**
   * Takes the first copy of a packet. Its trace is {@link Trace#NONE} if a router has not kept it.
   */
  public void arrive(Packet packet) {
    byte[] bytes = packet.bytes();
    if (!IpPacket.isValid(bytes)) {
      return;
    }
    Ipv6.Address group = IpPacket.destination(bytes);
    Trace trace = packet.trace();
    int timed = trace.packetBytes() == 0 ? 0 : 1;
    GroupStats.Counts counts = new GroupStats.Counts(0, 0, 0, 0, 0, 0, 0, 1);
    if (IpPacket.hasAllNodes(group) || ofMission.contains(group) || ofKernel.contains(group)) {
      counters.add(Counter.GROUP_PACKETS_RECEIVED, 1);
      counts =
          new GroupStats.Counts(
              0, 0, 1, bytes.length, timed, trace.hops(), timed * meter.delayNs(trace), 0);
    }
    add(bytes, timed == 0 ? context.eventTimeNs() : trace.sentNs(), counts);
    if (apps != null) {
      apps.deliverToGroup(bytes);
    }
  }

  public List<GroupStats> stats() {
    List<GroupStats> all = new ArrayList<>();
    groups.forEach(
        (address, group) ->
            all.add(
                new GroupStats(
                    context.node.address(), address, group.joined, List.copyOf(group.periods))));
    return all;
  }

  private void add(byte[] packet, long sentNs, GroupStats.Counts more) {
    int found = Collections.binarySearch(context.config.snapshotsNs(), sentNs);
    int period = found >= 0 ? found + 1 : -found - 1;
    List<GroupStats.Counts> periods = group(IpPacket.destination(packet)).periods;
    periods.set(period, periods.get(period).plus(more));
  }

  private Group group(Ipv6.Address address) {
    return groups.computeIfAbsent(
        groups.size() < MAX_GROUPS || groups.containsKey(address) ? address : GroupStats.OTHERS,
        _ -> new Group(context.config.snapshotsNs().size() + 1));
  }
}
