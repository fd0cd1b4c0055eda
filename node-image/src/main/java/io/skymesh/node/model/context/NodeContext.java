package io.skymesh.node.model.context;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.EventQueue;
import java.util.HashMap;
import java.util.Map;

/** What all models of a node share: its identity, trajectories, and its {@link NodeEnvironment}. */
public final class NodeContext {
  public final NodeSpec node;
  public final RunConfig config;

  /** This node's trajectory. */
  public final Trajectory own = new Trajectory();

  private final Map<Integer, Trajectory> trajectories = new HashMap<>();
  private final NodeEnvironment environment;
  private long endNs;

  public NodeContext(NodeSpec node, RunConfig config, NodeEnvironment environment) {
    this.node = node;
    this.config = config;
    this.environment = environment;
    endNs = config.durationNs();
    trajectories.put(node.address(), own);
  }

  /** This node's trajectory, or that of a destination which the oracle follows for this node. */
  public Trajectory trajectory(int address) {
    return trajectories.computeIfAbsent(address, _ -> new Trajectory());
  }

  /** When the run ends, as far as is known. */
  public long endNs() {
    return endNs;
  }

  public void endAt(long timeNs) {
    endNs = timeNs;
  }

  /** Whether the node is present at the time of the current event. */
  public boolean present() {
    return own.presentAt(eventTimeNs());
  }

  public long nowNs() {
    return environment.nowNs();
  }

  public long eventTimeNs() {
    return environment.eventTimeNs();
  }

  public void at(long timeNs, EventQueue.Task task) {
    environment.at(timeNs, task);
  }

  public void atLowPriority(long timeNs, EventQueue.Task task) {
    environment.atLowPriority(timeNs, task);
  }

  public void transmit(int radio, int to, Frame.Kind kind, Trace trace, byte[] bytes) {
    environment.transmit(radio, to, kind, trace, bytes);
  }

  public void sendToChannel(AirMessage.Uplink message) {
    environment.sendToChannel(message);
  }
}
