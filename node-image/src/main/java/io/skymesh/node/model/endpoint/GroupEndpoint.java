package io.skymesh.node.model.endpoint;

import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.GroupStats;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.events.GroupEvent;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.counters.PacketMeter;
import io.skymesh.protocols.routing.Packet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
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
  private final EventListener events;
  private final Set<Ipv6.Address> ofMission = new HashSet<>();
  private final Map<Ipv6.Address, List<GroupStats.Counts>> groups = new LinkedHashMap<>();

  /** The groups that the node belongs to and counts, each with the time of joining. */
  private final Map<Ipv6.Address, Long> joinedNs = new HashMap<>();

  private @Nullable DevicePort apps;
  private long appearedNs = Long.MIN_VALUE;
  private long latestSentNs = Long.MIN_VALUE;

  public GroupEndpoint(
      NodeContext context,
      NodeCounters counters,
      PacketMeter meter,
      Mission mission,
      EventListener events) {
    this.context = context;
    this.counters = counters;
    this.meter = meter;
    this.events = events;
    mission.groups().stream()
        .filter(group -> group.members().contains(context.node.address()))
        .forEach(group -> ofMission.add(Ipv6.Address.ofIpv4(group.ip())));
    ofMission.forEach(group -> join(group, 0));
  }

  /** Sets who gets every packet that arrives. The kernel discards those of other groups itself. */
  public void setDevicePort(DevicePort receiver) {
    apps = receiver;
  }

  /** Takes the groups that the node's applications belong to now. */
  public void setJoined(Set<Ipv6.Address> joined, long nowNs) {
    for (Ipv6.Address group : List.copyOf(joinedNs.keySet())) {
      if (!joined.contains(group) && !ofMission.contains(group)) {
        joinedNs.remove(group);
        report(GroupEvent.Kind.LEFT, nowNs, group);
      }
    }
    joined.forEach(group -> join(group, nowNs));
  }

  public boolean hasJoined(Ipv6.Address group) {
    return joinedNs.containsKey(group);
  }

  public void onPresence(boolean present, long timeNs) {
    appearedNs = timeNs;
    report(present ? GroupEvent.Kind.PRESENT : GroupEvent.Kind.ABSENT, timeNs, GroupStats.OTHERS);
  }

  /** Counts a valid packet as sent. Its time identifies it, so no two packets get the same time. */
  public Packet depart(byte[] packet) {
    latestSentNs = Math.max(latestSentNs + 1, context.eventTimeNs());
    counters.add(Counter.GROUP_PACKETS_SENT, 1);
    add(packet, latestSentNs, new GroupStats.Counts(1, packet.length, 0, 0, 0, 0, 0));
    report(GroupEvent.Kind.SENT, latestSentNs, IpPacket.destination(packet));
    return new Packet(packet, new Trace(context.node.address(), latestSentNs, packet.length, 0, 0));
  }

  /**
   * Takes the first copy of a packet, and counts it if the node was a member when it was sent. Its
   * trace is {@link Trace#NONE} if a router has not kept it.
   */
  public void arrive(Packet packet) {
    byte[] bytes = packet.bytes();
    if (!IpPacket.isValid(bytes)) {
      return;
    }
    Ipv6.Address group = IpPacket.destination(bytes);
    Trace trace = packet.trace();
    int timed = trace.packetBytes() == 0 ? 0 : 1;
    long sentNs = timed == 0 ? context.eventTimeNs() : trace.sentNs();
    if (sentNs >= appearedNs
        && (IpPacket.hasAllNodes(group) || sentNs >= joinedNs.getOrDefault(group, Nanos.NEVER))) {
      counters.add(Counter.GROUP_PACKETS_RECEIVED, 1);
      add(
          bytes,
          sentNs,
          new GroupStats.Counts(
              0, 0, 1, bytes.length, timed, trace.hops(), timed * meter.delayNs(trace)));
    }
    if (apps != null) {
      apps.deliverToGroup(bytes);
    }
  }

  public List<GroupStats> stats() {
    List<GroupStats> all = new ArrayList<>();
    groups.forEach(
        (group, periods) ->
            all.add(new GroupStats(context.node.address(), group, List.copyOf(periods))));
    return all;
  }

  private void join(Ipv6.Address group, long timeNs) {
    if (!hasJoined(group) && !IpPacket.hasAllNodes(group) && hasRoomFor(group)) {
      periodsOf(group);
      joinedNs.put(group, timeNs);
      report(GroupEvent.Kind.JOINED, timeNs, group);
    }
  }

  private void report(GroupEvent.Kind kind, long timeNs, Ipv6.Address group) {
    events.onGroup(new GroupEvent(kind, timeNs, context.node.address(), group));
  }

  private void add(byte[] packet, long sentNs, GroupStats.Counts more) {
    int period = GroupStats.periodOf(context.config.snapshotsNs(), sentNs);
    List<GroupStats.Counts> periods = periodsOf(IpPacket.destination(packet));
    periods.set(period, periods.get(period).plus(more));
  }

  private boolean hasRoomFor(Ipv6.Address group) {
    return groups.size() < MAX_GROUPS || groups.containsKey(group) || IpPacket.hasAllNodes(group);
  }

  private List<GroupStats.Counts> periodsOf(Ipv6.Address group) {
    return groups.computeIfAbsent(
        hasRoomFor(group) ? group : GroupStats.OTHERS,
        _ ->
            new ArrayList<>(
                Collections.nCopies(
                    context.config.snapshotsNs().size() + 1, GroupStats.Counts.NONE)));
  }
}
