package io.skymesh.core.scenario;

import io.skymesh.core.geo.Reach;
import java.util.List;
import java.util.Map;

/**
 * One node.
 *
 * @param address its place in the run's list of nodes, which protocols use in their headers
 * @param radios the places of its radios in the scenario's list
 * @param ownTerminals replaces the number of terminals that its directional radios have, unless 0
 * @param ranges in metres, by radio, where they differ from the radio's own
 * @param slots how many it has in each round of a TDMA radio
 */
public record NodeSpec(
    int address,
    String id,
    List<Integer> radios,
    int ownTerminals,
    Map<Integer, Double> ranges,
    int slots) {

  public NodeSpec(int address, String id, List<Integer> radios) {
    this(address, id, radios, 0, Map.of(), 1);
  }

  /** How far this node's frames carry on the radio with an index. */
  public Reach reach(int index, RadioSpec radio) {
    Double rangeM = ranges.get(index);
    return rangeM == null ? radio.reach() : new Reach(rangeM, radio.reach().earthRadiusFactor());
  }

  public boolean has(int radio) {
    return radios.contains(radio);
  }

  /** How many terminals this node has on the directional radio with an index. */
  public int terminals(int index, RadioSpec radio) {
    if (!has(index)) {
      return 0;
    }
    return ownTerminals == 0 ? radio.terminals() : ownTerminals;
  }
}
