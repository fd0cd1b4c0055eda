package io.skymesh.channel.model.links;

import io.skymesh.api.traffic.schedule.FlowScheduler;
import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.scenario.Flow;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts the packets that were sent while there was a path between their ends. */
public final class ReachabilityCounter {
  private final PathFinder paths;
  private final ChannelContext context;
  private final FlowScheduler scheduler;
  private long[] ofFlows;
  private final Map<Integer, Long> ofApps = new HashMap<>();
  private final Map<Integer, PathFinder.CachedPath> appPaths = new HashMap<>();

  /**
   * The channel works out the times of a flow's packets itself, so the source need not report them.
   */
  public ReachabilityCounter(PathFinder paths, List<Flow> flows, ChannelContext context) {
    this.paths = paths;
    this.context = context;
    scheduler = new FlowScheduler(context.eventQueue::at, context.config.network());
    ofFlows = new long[flows.size()];
    flows.forEach(this::start);
  }

  public void start(Flow flow) {
    ofFlows = flow.id() < ofFlows.length ? ofFlows : Arrays.copyOf(ofFlows, flow.id() + 1);
    if (context.owns(flow.from())) {
      PathFinder.CachedPath path = paths.cachedPath(flow.from(), flow.to());
      scheduler.start(
          flow,
          context.nowNs(),
          (_, timeNs, _) ->
              ofFlows[flow.id()] +=
                  !context.isDown(flow.from(), timeNs) && path.existsAt(timeNs) ? 1 : 0);
    }
  }

  public void stop(int flow, long atNs) {
    scheduler.stop(flow, atNs);
  }

  public void onSent(int from, int to, int packets, long timeNs) {
    int flow = new AppFlow(from, to).id();
    if (appPaths.computeIfAbsent(flow, _ -> paths.cachedPath(from, to)).existsAt(timeNs)) {
      ofApps.merge(flow, (long) packets, Long::sum);
    }
  }

  public ChannelStats.Reachable stats() {
    return new ChannelStats.Reachable(ofFlows.clone(), Map.copyOf(ofApps));
  }
}
