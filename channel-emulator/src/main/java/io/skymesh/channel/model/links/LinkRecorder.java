package io.skymesh.channel.model.links;

import io.skymesh.channel.model.directional.DirectionalMedium;
import io.skymesh.channel.model.fleet.FleetBounds;
import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.channel.model.medium.Medium;
import io.skymesh.channel.model.omni.OmniMedium;
import io.skymesh.core.events.LinkEvent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.IntConsumer;

/**
 * Reports the changes of all radios' links in order of time. It works one window behind the run,
 * when every fault and order of that window is known.
 */
public final class LinkRecorder {
  private static final int STEPS = 50;
  private static final long STEP_NS = FleetBounds.WINDOW_NS / (2 * STEPS);

  private final ChannelContext context;
  private final List<OmniLinkScanner> scanners = new ArrayList<>();
  private final List<LinkEvent> pending = new ArrayList<>();

  /** The last change that has been reported of each link that is up. */
  private final Map<Link, LinkEvent.Reason> up = new HashMap<>();

  /** What is left of the scan that is in progress. */
  private final Queue<Runnable> steps = new ArrayDeque<>();

  private long scannedUntilNs;

  private record Link(int radio, int a, int b) {
    static Link of(LinkEvent event) {
      return new Link(event.radio(), event.a(), event.b());
    }
  }

  /** Starts recording. No beam may have locked yet. */
  public LinkRecorder(ChannelContext context, List<Medium> media) {
    this.context = context;
    for (Medium medium : media) {
      if (medium instanceof OmniMedium omni) {
        scanners.add(new OmniLinkScanner(context, omni, pending::add));
      } else if (medium instanceof DirectionalMedium directional) {
        directional.setLockListener(
            (a, b, timeNs, reason) ->
                pending.add(
                    new LinkEvent(
                        Math.max(timeNs, 0),
                        medium.index(),
                        Math.min(a, b),
                        Math.max(a, b),
                        reason)));
      }
    }
    scannedUntilNs = Math.max(context.nowNs(), 0);
    context.eventQueue.at(windowEndNs(), this::takeStep);
  }

  /** Reports the changes up to the time that the channel has reached. */
  public void finish() {
    while (scannedUntilNs <= context.nowNs() || !steps.isEmpty()) {
      if (steps.isEmpty()) {
        planScan(Math.min(windowEndNs(), context.nowNs() + 1));
      }
      steps.remove().run();
    }
  }

  private long windowEndNs() {
    return (scannedUntilNs / FleetBounds.WINDOW_NS + 1) * FleetBounds.WINDOW_NS;
  }

  private void takeStep(long timeNs) {
    if (!steps.isEmpty()) {
      steps.remove().run();
    } else if (timeNs >= windowEndNs()) {
      planScan(windowEndNs());
    }
    context.eventQueue.at(steps.isEmpty() ? windowEndNs() : timeNs + STEP_NS, this::takeStep);
  }

  /** Cuts the scan into short steps, so that it does not delay the frames of a real-time run. */
  private void planScan(long untilNs) {
    List<IntConsumer> scans =
        scanners.stream().map(each -> each.scan(scannedUntilNs, untilNs)).toList();
    scannedUntilNs = untilNs;
    int nodes = context.fleet.size();
    for (int step = 0; step < Math.min(STEPS, nodes); step++) {
      int first = step;
      steps.add(
          () -> {
            for (int node = first; node < nodes; node += STEPS) {
              for (IntConsumer scan : scans) {
                scan.accept(node);
              }
            }
          });
    }
    steps.add(() -> reportUntil(untilNs));
  }

  private void reportUntil(long untilNs) {
    // Of several changes of one link at one instant, only the last has any effect.
    NavigableMap<Long, Map<Link, LinkEvent>> byTime = new TreeMap<>();
    for (LinkEvent event : pending) {
      byTime.computeIfAbsent(event.timeNs(), _ -> new LinkedHashMap<>()).put(Link.of(event), event);
    }
    pending.removeIf(event -> event.timeNs() < untilNs);
    byTime.headMap(untilNs).values().forEach(events -> events.values().forEach(this::report));
  }

  private void report(LinkEvent event) {
    LinkEvent.Reason state = event.reason().isUp() ? event.reason() : null;
    if ((state == null ? up.remove(Link.of(event)) : up.put(Link.of(event), state)) != state) {
      context.events.onLink(event);
    }
  }
}
