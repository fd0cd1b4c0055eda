package io.skymesh.core.scenario;

import java.util.List;

/**
 * One node.
 *
 * @param address its place in the run's list of nodes, which protocols use in their headers
 * @param radios the places of its radios in the scenario's list
 * @param ownTerminals replaces the number of terminals that its directional radios have, unless 0
 */
public record NodeSpec(int address, String id, List<Integer> radios, int ownTerminals) {

  public NodeSpec(int address, String id, List<Integer> radios) {
    this(address, id, radios, 0);
  }

  public boolean has(int radio) {
    return radios.contains(radio);
  }

  /** How many terminals it has of the directional radio at a place in the scenario's list. */
  public int terminals(int index, RadioSpec radio) {
    if (!has(index)) {
      return 0;
    }
    return ownTerminals == 0 ? radio.terminals() : ownTerminals;
  }
}
