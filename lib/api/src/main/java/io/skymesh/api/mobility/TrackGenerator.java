package io.skymesh.api.mobility;

/** Generates the motion of the nodes of one entry. A {@link MobilityModel} creates it. */
@FunctionalInterface
public interface TrackGenerator {
  /**
   * Writes the waypoints of one node, until at least {@link MobilityContext#untilNs}.
   *
   * @param index the node's place in its entry, from 0
   */
  void generate(String id, int index, WaypointSink track);
}
