package io.skymesh.api.traffic.schedule;

import io.skymesh.api.Plugins;
import io.skymesh.api.traffic.TrafficModel;
import io.skymesh.api.traffic.TrafficPattern;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.PluginSpec;
import io.skymesh.core.time.EventQueue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs a task at the time of each packet of some flows. A node uses it to send the packets, and the
 * channel to count those that have a path, so the two always agree on the times.
 */
public final class FlowScheduler {
  private final Timers timers;
  private final int maxPayloadBytes;
  private final Map<List<?>, TrafficPattern> patterns = new HashMap<>();
  private final Map<Integer, RunningFlow> running = new HashMap<>();

  /** Sets a timer on the event queue of the scheduler's owner. */
  @FunctionalInterface
  public interface Timers {
    void at(long timeNs, EventQueue.Task task);
  }

  /** What the scheduler's owner does for each packet. */
  @FunctionalInterface
  public interface PacketTask {
    void run(long number, long timeNs, int payloadBytes);
  }

  public FlowScheduler(Timers timers, NetworkSpec network) {
    this.timers = timers;
    maxPayloadBytes = TrafficModels.maxPayloadBytes(network);
  }

  /** Runs the task for each packet of the flow that is due at or after a time. */
  public void start(Flow flow, long fromNs, PacketTask task) {
    if (fromNs >= flow.stopNs()) {
      return;
    }
    PluginSpec model = flow.traffic().model();
    // A record as the key would make every daemon generate hashCode and equals when it starts.
    TrafficPattern pattern =
        patterns.computeIfAbsent(List.of(model.name(), model.settings()), _ -> newPattern(model));
    RunningFlow started =
        new RunningFlow(
            flow.id(), new PacketSequence(pattern, flow, maxPayloadBytes), task, flow.stopNs());
    running.put(flow.id(), started);
    started.setTimerIf(started.packets.seek(fromNs));
  }

  /** Ends a flow early: no packet is due from the given time on. An unknown flow is ignored. */
  public void stop(int flow, long atNs) {
    RunningFlow stopped = running.get(flow);
    if (stopped != null) {
      stopped.stopNs = Math.min(stopped.stopNs, atNs);
    }
  }

  private static TrafficPattern newPattern(PluginSpec spec) {
    Plugins<TrafficModel> models = Plugins.of(TrafficModel.class);
    return models.get(spec.name()).newPattern(models.settings(spec));
  }

  private final class RunningFlow implements EventQueue.Task {
    private final int id;
    private final PacketSequence packets;
    private final PacketTask task;
    private long stopNs;

    RunningFlow(int id, PacketSequence packets, PacketTask task, long stopNs) {
      this.id = id;
      this.packets = packets;
      this.task = task;
      this.stopNs = stopNs;
    }

    void setTimerIf(boolean hasPacket) {
      if (hasPacket && packets.timeNs() < stopNs) {
        timers.at(packets.timeNs(), this);
      } else {
        running.remove(id, this);
      }
    }

    @Override
    public void run(long timeNs) {
      boolean due = timeNs < stopNs;
      if (due) {
        task.run(packets.number(), timeNs, packets.payloadBytes());
      }
      setTimerIf(due && packets.next());
    }
  }
}
