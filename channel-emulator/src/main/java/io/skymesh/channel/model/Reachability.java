package io.skymesh.channel.model;

import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.scenario.Flow;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts the packets that were sent while there was a path between their ends. */
final class Reachability {
  private final PathFinder paths;
  private final ChannelContext air;
  private final Map<Integer, Long> endsNs = new HashMap<>();
  private long[] ofFlows;
  private final Map<Integer, Long> ofApps = new HashMap<>();
  private final Map<Integer, PathFinder.Watch> appWatches = new HashMap<>();

  /** The times of a flow's packets are known ahead, so its source need not tell of them. */
  Reachability(PathFinder paths, List<Flow> flows, ChannelContext air) {
    this.paths = paths;
    this.air = air;
    ofFlows = new long[flows.size()];
    flows.forEach(this::start);
  }

  void start(Flow flow) {
    ofFlows = flow.id() < ofFlows.length ? ofFlows : Arrays.copyOf(ofFlows, flow.id() + 1);
    if (air.owns(flow.from())) {
      PathFinder.Watch watch = paths.watch(flow.from(), flow.to());
      flow.schedule(
          air.eventQueue,
          air.nowNs(),
          endsNs,
          (_, timeNs) ->
              ofFlows[flow.id()] +=
                  !air.isDown(flow.from(), timeNs) && watch.joinedAt(timeNs) ? 1 : 0);
    }
  }

  void stop(int flow, long atNs) {
    endsNs.put(flow, atNs);
  }

  void onSent(int from, int to, int packets, long timeNs) {
    int flow = new AppFlow(from, to).id();
    if (appWatches.computeIfAbsent(flow, _ -> paths.watch(from, to)).joinedAt(timeNs)) {
      ofApps.merge(flow, (long) packets, Long::sum);
    }
  }

  ChannelStats.Reachable stats() {
    return new ChannelStats.Reachable(ofFlows.clone(), Map.copyOf(ofApps));
  }
}
