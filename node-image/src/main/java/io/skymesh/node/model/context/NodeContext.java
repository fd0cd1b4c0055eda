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
import java.util.function.Consumer;

/** What the parts of a node share: its identity, the time, trajectories and the way to the air. */
public final class NodeContext {
  public final NodeSpec node;
  public final RunConfig config;
  public final EventQueue eventQueue = new EventQueue();
  public final Trajectory own = new Trajectory();

  private final Map<Integer, Trajectory> trajectories = new HashMap<>();
  private final Consumer<AirMessage.Uplink> outlet;
  private long causeNs;
  private long nowNs;
  private long observedNs;

  public NodeContext(
      NodeSpec node, RunConfig config, long fromNs, Consumer<AirMessage.Uplink> outlet) {
    this.node = node;
    this.config = config;
    this.outlet = outlet;
    trajectories.put(node.address(), own);
    nowNs = fromNs;
    eventQueue.limit(-config.network().leadInNs());
  }

  /** This node's trajectory, or that of a destination which the oracle follows for it. */
  public Trajectory trajectory(int address) {
    return trajectories.computeIfAbsent(address, _ -> new Trajectory());
  }

  /**
   * Starts on an event.
   *
   * @param modelledNs when the model has it happen
   * @param seenNs when the host got round to it
   */
  public void actAt(long modelledNs, long seenNs) {
    causeNs = modelledNs;
    nowNs = Math.max(nowNs, modelledNs);
    observedNs = seenNs;
  }

  /** Sets a task whose frames will carry its time. */
  public void at(long timeNs, EventQueue.Task task) {
    eventQueue.at(
        timeNs,
        dueNs -> {
          actAt(dueNs, dueNs);
          task.run(dueNs);
        });
  }

  /** The latest modelled time so far. */
  public long nowNs() {
    return nowNs;
  }

  /** When the present event really happened, which is what an application would measure. */
  public long observedNs() {
    return Math.max(observedNs, causeNs);
  }

  /** When the model has the present event happen. */
  public long modelledNs() {
    return causeNs;
  }

  public boolean present() {
    return own.presentAt(causeNs);
  }

  public void transmit(int radio, int to, Frame.Kind kind, Trace trace, byte[] bytes) {
    outlet.accept(
        new AirMessage.Transmit(
            causeNs, new Frame(radio, node.address(), to, kind, trace, observedNs(), bytes)));
  }

  public void tell(AirMessage.Uplink message) {
    outlet.accept(message);
  }
}
