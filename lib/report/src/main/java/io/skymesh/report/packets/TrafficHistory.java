package io.skymesh.report.packets;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.events.HopEvent;
import io.skymesh.core.events.PathSampler;
import io.skymesh.scenario.Scenario;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the report's page shows of the packets beyond the report's figures: when and where they
 * ended, and the paths of a sample. The more flows a run has, the less is kept of each.
 */
public final class TrafficHistory implements EventListener {
  private static final int MAX_INTERVALS_OF_FLOWS = 150_000;
  private static final int MAX_DROP_ENTRIES = 100_000;

  /** The paths that are kept beyond one for each of the scenario's flows. */
  private static final int MAX_FURTHER_PATHS = 12_000;

  /** Each flow gets at most this share of the room, because flows can be added to a run. */
  private static final int MIN_FLOWS = 100;

  private final PacketHistory all;
  private final Map<Integer, PacketHistory> flows = new HashMap<>();
  private final Timeline timeline;
  private final int plannedFlows;
  private final SampledPaths paths;
  private final boolean floods;

  TrafficHistory(Scenario scenario) {
    timeline = Timeline.of(scenario.config());
    plannedFlows = scenario.flows().size();
    all = new PacketHistory(timeline, MAX_DROP_ENTRIES / 2);
    paths =
        new SampledPaths(
            new PathSampler(scenario.config(), plannedFlows), plannedFlows + MAX_FURTHER_PATHS);
    floods = scenario.config().network().needs().packetCopies();
  }

  @Override
  public void onSent(Trace packet) {
    all.onSent(packet.sentNs());
    of(packet.flow()).onSent(packet.sentNs());
    paths.onSent(packet);
  }

  @Override
  public void onEnded(Trace packet, int node, long timeNs, @Nullable DropReason reason) {
    all.onEnded(packet.sentNs(), node, reason);
    of(packet.flow()).onEnded(packet.sentNs(), node, reason);
    paths.onEnded(packet, reason);
  }

  @Override
  public void onHop(HopEvent hop) {
    paths.onHop(hop);
  }

  public PacketHistory ofAllFlows() {
    return all;
  }

  public PacketHistory of(int flow) {
    PacketHistory history = flows.get(flow);
    if (history == null) {
      // The flows of applications and of orders come one by one, and each gets less than the one
      // before.
      int shares = Math.max(Math.max(plannedFlows, MIN_FLOWS), flows.size());
      history =
          new PacketHistory(
              timeline.coarsened(MAX_INTERVALS_OF_FLOWS / shares), MAX_DROP_ENTRIES / shares);
      flows.put(flow, history);
    }
    return history;
  }

  /** The sampled paths of a flow. A packet that is flooded has no one path. */
  public List<SampledPaths.Path> paths(int flow, int source) {
    return floods ? List.of() : paths.of(flow, source);
  }
}
