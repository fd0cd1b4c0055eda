package io.skymesh.protocols.routing;

import java.util.List;

/**
 * What every node is told of the scenario's {@code mission} before the run starts.
 *
 * @param nodeCount how many nodes the run has; their addresses count from 0
 * @param stations the addresses of the ground stations
 * @param relays the addresses of the relay aircraft
 */
public record MissionPlan(int nodeCount, List<Integer> stations, List<Integer> relays) {}
