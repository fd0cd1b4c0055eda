package io.skymesh.node.model;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.EventQueue;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** What the parts of a node share: its identity, the time, trajectories and the way to the air. */
final class NodeContext {
  final NodeSpec node;
  final RunConfig config;
  final EventQueue eventQueue = new EventQueue();
  final Trajectory own = new Trajectory();

  private final Map<Integer, Trajectory> trajectories = new HashMap<>();
  private final Consumer<AirMessage.Uplink> outlet;
  private long causeNs;
  private long nowNs;
  private long observedNs;

  NodeContext(NodeSpec node, RunConfig config, long fromNs, Consumer<AirMessage.Uplink> outlet) {
    this.node = node;
    this.config = config;
    this.outlet = outlet;
    trajectories.put(node.address(), own);
    nowNs = fromNs;
    eventQueue.limit(-config.network().leadInNs());
  }

  /** This node's trajectory, or that of a destination which the oracle follows for it. */
  Trajectory trajectory(int address) {
    return trajectories.computeIfAbsent(address, _ -> new Trajectory());
  }

  /**
   * Starts on an event.
   *
   * @param modelledNs when the model has it happen
   * @param seenNs when the host got round to it
   */
  void actAt(long modelledNs, long seenNs) {
    causeNs = modelledNs;
    nowNs = Math.max(nowNs, modelledNs);
    observedNs = seenNs;
  }

  /** Sets a task whose frames will carry its time. */
  void at(long timeNs, EventQueue.Task task) {
    eventQueue.at(
        timeNs,
        dueNs -> {
          actAt(dueNs, dueNs);
          task.run(dueNs);
        });
  }

  /** The latest modelled time so far. */
  long nowNs() {
    return nowNs;
  }

  /** When the present event really happened, which is what an application would measure. */
  long observedNs() {
    return Math.max(observedNs, causeNs);
  }

  /** When the model has the present event happen. */
  long modelledNs() {
    return causeNs;
  }

  boolean present() {
    return own.presentAt(causeNs);
  }

  void transmit(int radio, int to, Frame.Kind kind, Trace trace, byte[] bytes) {
    outlet.accept(
        new AirMessage.Transmit(
            causeNs, new Frame(radio, node.address(), to, kind, trace, observedNs(), bytes)));
  }

  void tell(AirMessage.Uplink message) {
    outlet.accept(message);
  }
}
