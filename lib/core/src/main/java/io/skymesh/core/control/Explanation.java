package io.skymesh.core.control;

import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why two nodes can or cannot hear each other at one instant.
 *
 * @param distanceM null if either node is absent
 * @param path ids along a shortest path over the data radio; empty if there is none
 */
public record Explanation(
    double timeS, End a, End b, @Nullable Double distanceM, List<Radio> radios, List<String> path) {

  /** A node, with its position unless it is absent. */
  public record End(String id, @Nullable GeoPoint position) {}

  /**
   * The link over one radio.
   *
   * @param reason a sentence with the numbers that decide it
   * @param terminals those of both ends, for a directional radio
   */
  public record Radio(String name, boolean up, String reason, List<Aim> terminals) {}

  /**
   * Where one terminal points.
   *
   * @param target null if it is idle
   * @param look relative to the airframe; null if its node is absent
   */
  public record Aim(
      String node,
      int terminal,
      @Nullable String target,
      String state,
      Attitude.@Nullable Look look) {}
}
