package io.skymesh.core.scenario;

import java.util.List;

/**
 * One node.
 *
 * @param address its place in the run's list of nodes, which protocols use in their headers
 * @param radios the places of its radios in the scenario's list
 */
public record NodeSpec(int address, String id, List<Integer> radios) {
  public boolean has(int radio) {
    return radios.contains(radio);
  }
}
