package io.skymesh.core.scenario;

import org.jspecify.annotations.Nullable;

/**
 * The protocols of a run. Radios are named by their place in the scenario's list.
 *
 * @param radio the radio that carries data
 * @param topology null unless that radio is directional
 * @param stalenessNs the age of the oracle's answers
 */
public record NetworkSpec(
    String routing,
    int radio,
    @Nullable Topology topology,
    Location location,
    long stalenessNs,
    int hopLimit) {

  /**
   * How nodes choose where to point.
   *
   * @param positionsRadio the omni radio that carries position reports
   * @param intervalNs the length of an epoch
   */
  public record Topology(String algorithm, int positionsRadio, long intervalNs) {}

  /** How a source finds its destination. */
  public enum Location {
    ORACLE,
    LEARNED
  }

  /** How long before time 0 position reports start, so that the first topology holds from 0. */
  public long leadInNs() {
    return topology == null ? 0 : topology.intervalNs();
  }
}
