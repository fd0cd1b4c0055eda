package io.skymesh.core.events;

import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.control.Timeline;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Chooses the packets whose paths the report shows: the first that each flow sends in each slot of
 * time. The more flows a run has, the longer the slots are.
 *
 * <p>A shard sees only some hops, and not in the order of sending. So it takes every packet that is
 * the earliest that it has seen of its slot, and the true first packet is always among those.
 */
public final class PathSampler {
  private static final int MAX_PATHS = 4_000;

  /** Nobody knows beforehand how many flows the applications will have. */
  private static final int MAX_SLOTS_OF_APPS = 40;

  private final Timeline ofTraffic;
  private final Timeline ofApps;

  /** By slot and then by flow, so that the entries in use lie together. */
  private final long[][] earliestNs;

  /** For the flows of applications, and those that are started during the run. */
  private final Map<Long, Long> earliestOfOthersNs = new HashMap<>();

  /** Makes the sampler of a run whose scenario has this many flows. */
  public PathSampler(RunConfig config, int flows) {
    // A growing timeline comes to have several times the intervals that it starts with.
    int maxPaths = config.untilStopped() ? MAX_PATHS / 4 : MAX_PATHS;
    ofTraffic = Timeline.of(config).coarsened(maxPaths / Math.max(flows, 1));
    ofApps = ofTraffic.coarsened(MAX_SLOTS_OF_APPS);
    earliestNs = new long[ofTraffic.intervals()][flows];
    Stream.of(earliestNs).forEach(ofSlot -> Arrays.fill(ofSlot, Long.MAX_VALUE));
  }

  public int slot(int flow, long sentNs) {
    return (AppFlow.isId(flow) ? ofApps : ofTraffic).interval(sentNs);
  }

  /** Whether a packet is the earliest of its flow and slot that has been offered so far. */
  public boolean offer(int flow, long sentNs) {
    int slot = slot(flow, sentNs);

    if (flow < 0 || flow >= earliestNs[0].length) {
      return earliestOfOthersNs.merge(
              (long) slot << 32 | Integer.toUnsignedLong(flow), sentNs, Math::min)
          == sentNs;
    }
    if (sentNs > earliestNs[slot][flow]) {
      return false;
    }
    earliestNs[slot][flow] = sentNs;
    return true;
  }
}
