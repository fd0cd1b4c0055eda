package io.skymesh.core.scenario;

/**
 * What the routing protocol of a run has declared, for the roles that do not load the protocol.
 *
 * @param missionPlan whether nodes get the scenario's mission, which fixes the set of nodes
 * @param groupTraffic whether the protocol carries packets for multicast groups
 * @param damagedFrames whether the data radio delivers frames with bit errors
 * @param globalNextHop whether the channel, which knows every link, chooses each next hop
 * @param packetCopies whether a data packet can have several copies, as in a flood
 */
public record RoutingNeeds(
    boolean missionPlan,
    boolean groupTraffic,
    boolean damagedFrames,
    boolean globalNextHop,
    boolean packetCopies) {
  public static final RoutingNeeds NONE = new RoutingNeeds(false, false, false, false, false);
}
