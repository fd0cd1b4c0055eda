package io.skymesh.channel.model.links;

import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.channel.model.medium.Medium;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.GroundEvent;
import io.skymesh.core.time.Nanos;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the aircraft that have a path to a station without the fallback, and reports each change.
 * Time is cut into steps, and the middle of a step stands for the whole step.
 */
public final class ConnectivitySampler {
  private final ChannelContext context;
  private final RunConfig config;
  private final List<Medium> media;

  /** What has been reported of each node, if anything has. */
  private final GroundEvent.@Nullable Kind[] reported;

  private final boolean[] reached;
  private final int[] queue;
  private int queued;

  public ConnectivitySampler(ChannelContext context, List<Medium> allMedia) {
    this.context = context;
    config = context.config;
    media = allMedia.stream().filter(medium -> config.isOfMesh(medium.index())).toList();
    reported = new GroundEvent.Kind[context.fleet.size()];
    reached = new boolean[reported.length];
    queue = new int[reported.length];
  }

  /** Starts sampling, with the first step that has not begun. */
  public void start() {
    // An emulator that has restarted must report the aircraft that left while it was away.
    Arrays.fill(reported, context.nowNs() > 0 ? null : GroundEvent.Kind.ABSENT);
    long stepNs = config.ground().stepNs();
    schedule(Math.ceilDiv(Math.max(context.nowNs(), 0), stepNs) * stepNs);
  }

  private void schedule(long startNs) {
    // A run that is stopped cannot know that a step is its last, so its repetition does not either.
    long endNs =
        Math.min(
            startNs + config.ground().stepNs(),
            config.untilStopped() ? Nanos.NEVER : config.durationNs());
    if (startNs < endNs) {
      context.eventQueue.at(
          (startNs + endNs) / 2,
          timeNs -> {
            search(timeNs);
            report(startNs, timeNs);
            schedule(endNs);
          });
    }
  }

  /**
   * Searches from all stations at once. A link that works in one direction only connects nobody.
   */
  private void search(long timeNs) {
    Arrays.fill(reached, false);
    queued = 0;
    config.ground().stations().forEach(this::reach);
    for (int next = 0; next < queued; next++) {
      int node = queue[next];
      for (Medium medium : media) {
        medium.forEachCandidate(
            node,
            timeNs,
            sender -> {
              if (!reached[sender] && medium.linkedBothWays(sender, node, timeNs)) {
                reach(sender);
              }
            });
      }
    }
  }

  private void reach(int node) {
    reached[node] = true;
    queue[queued++] = node;
  }

  private void report(long startNs, long timeNs) {
    for (int node = 0; node < reported.length; node++) {
      GroundEvent.Kind state = GroundEvent.Kind.ABSENT;
      if (context.fleet.trajectory(node).presentAt(timeNs)) {
        state = reached[node] ? GroundEvent.Kind.CONNECTED : GroundEvent.Kind.DISCONNECTED;
      }
      if (state != reported[node]) {
        reported[node] = state;
        if (config.isEquippedAircraft(context.fleet.node(node))) {
          context.events.onGround(new GroundEvent(state, startNs, node, GroundEvent.NOBODY, 0));
        }
      }
    }
  }
}
