package io.skymesh.core.scenario;

import io.skymesh.core.air.MeshAddress;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The scenario's {@code mission}, with the group traffic and the gateways that nodes are given at
 * the start. Nodes are named by address.
 *
 * @param nodes how many nodes the run has
 * @param casts the multicast flows; the {@code to} of each is an index in {@code groups}, or {@link
 *     #EVERYONE}
 */
public record Mission(
    int nodes,
    List<Integer> stations,
    List<Integer> relays,
    List<Group> groups,
    List<Flow> casts,
    List<Gateway> gateways) {
  public static final Mission NONE =
      new Mission(0, List.of(), List.of(), List.of(), List.of(), List.of());

  /** The group of all nodes. */
  public static final int EVERYONE = 0xff;

  public static final int NO_GROUP = -1;

  /** A multicast group, with its IPv4 address. */
  public record Group(int ip, List<Integer> members) {}

  /** The part that concerns one node. */
  public Mission of(int node) {
    return new Mission(
        nodes,
        stations,
        relays,
        groups.stream()
            .map(
                group ->
                    new Group(
                        group.ip(), group.members().contains(node) ? List.of(node) : List.of()))
            .toList(),
        casts.stream().filter(flow -> flow.from() == node).toList(),
        gateways.stream()
            .filter(gateway -> gateway.from() == node || gateway.to() == node)
            .toList());
  }

  public Mission with(List<Flow> otherCasts, List<Gateway> otherGateways) {
    return new Mission(nodes, stations, relays, groups, otherCasts, otherGateways);
  }

  /** The group that an IPv4 address stands for, or {@link #NO_GROUP}. */
  public int groupOf(int ip) {
    return ip == MeshAddress.BROADCAST
        ? EVERYONE
        : IntStream.range(0, groups.size())
            .filter(group -> groups.get(group).ip() == ip)
            .findFirst()
            .orElse(NO_GROUP);
  }

  public int ipOf(int group) {
    return group == EVERYONE ? MeshAddress.BROADCAST : groups.get(group).ip();
  }

  public boolean isMember(int node, int group) {
    return group == EVERYONE
        || (group < groups.size() && groups.get(group).members().contains(node));
  }
}
