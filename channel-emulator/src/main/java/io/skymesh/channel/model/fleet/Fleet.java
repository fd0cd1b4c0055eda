package io.skymesh.channel.model.fleet;

import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.RadioSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes of a run and their trajectories, by address. */
public final class Fleet {
  private final List<NodeSpec> nodes;
  private final Trajectory[] trajectories;
  private final BitSet[] radios;
  private int reroutes;

  public Fleet(List<NodeSpec> nodes) {
    this.nodes = new ArrayList<>(nodes);
    trajectories = new Trajectory[nodes.size()];
    radios = new BitSet[nodes.size()];
    for (NodeSpec node : nodes) {
      trajectories[node.address()] = new Trajectory();
      radios[node.address()] = new BitSet();
      node.radios().forEach(radios[node.address()]::set);
    }
  }

  /**
   * Assigns a spare address to a node that was added during the run. The node has the radios of the
   * spare.
   */
  public void assignSpare(NodeSpec node) {
    nodes.set(node.address(), node);
  }

  public void reroute(ControlMessage.Reroute change) {
    trajectories[change.address()].replaceFrom(change.fromNs(), change.segments());
    reroutes++;
  }

  /**
   * How often a trajectory has been replaced. Anything derived from trajectories is stale once this
   * changes.
   */
  public int reroutes() {
    return reroutes;
  }

  public int size() {
    return nodes.size();
  }

  public NodeSpec node(int address) {
    return nodes.get(address);
  }

  public String id(int address) {
    return nodes.get(address).id();
  }

  public boolean has(int address, int radio) {
    return radios[address].get(radio);
  }

  public int terminals(int address, int index, RadioSpec radio) {
    return nodes.get(address).terminals(index, radio);
  }

  public Trajectory trajectory(int address) {
    return trajectories[address];
  }

  public @Nullable Fix fixAt(int address, long timeNs) {
    return trajectories[address].fixAt(timeNs);
  }

  public int presentAt(long timeNs) {
    return (int) Arrays.stream(trajectories).filter(t -> t.presentAt(timeNs)).count();
  }
}
