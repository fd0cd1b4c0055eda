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

  /** For each radio, the nodes that have it. */
  private final List<BitSet> owners = new ArrayList<>();

  /** The bounds of two neighbouring windows, because frames near the boundary come in any order. */
  private final @Nullable FleetBounds[] windows = new FleetBounds[2];

  public Fleet(List<NodeSpec> nodes) {
    this.nodes = new ArrayList<>(nodes);
    trajectories = new Trajectory[nodes.size()];

    for (NodeSpec node : nodes) {
      trajectories[node.address()] = new Trajectory();
      for (int radio : node.radios()) {
        while (owners.size() <= radio) {
          owners.add(new BitSet());
        }
        owners.get(radio).set(node.address());
      }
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

    Arrays.fill(windows, null);
  }

  public void onPositions(ControlMessage.Positions positions) {
    positions.applyTo(this::trajectory);
    Arrays.fill(windows, null);
  }

  public void onLivePositions(ControlMessage.LivePositions update, long forgetBeforeNs) {
    update.applyTo(this::trajectory, forgetBeforeNs);
    Arrays.fill(windows, null);
  }

  /** Takes the stops among the live faults. */
  public void onFaults(ControlMessage.LiveFaults live) {
    live.applyTo(this::trajectory);
    Arrays.fill(windows, null);
  }

  /**
   * The bounds of the window around a time. They are a new object once a trajectory has changed.
   */
  public FleetBounds boundsAt(long timeNs) {
    long window = Math.floorDiv(timeNs, FleetBounds.WINDOW_NS);
    FleetBounds bounds = windows[(int) (window & 1)];
    if (bounds == null || !bounds.contains(timeNs)) {
      bounds = new FleetBounds(trajectories, window * FleetBounds.WINDOW_NS);
      windows[(int) (window & 1)] = bounds;
    }
    return bounds;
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
    return radio < owners.size() && owners.get(radio).get(address);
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
