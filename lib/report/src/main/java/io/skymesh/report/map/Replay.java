package io.skymesh.report.map;

import io.skymesh.core.Json;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.LinkSnapshot;
import io.skymesh.core.time.Nanos;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The frames of a run's report: a fixed number, so that memory does not grow with its length. */
public final class Replay {
  private static final int MAX_NODE_ROWS = 30_000;
  private static final long MIN_GAP_NS = 500 * Nanos.MILLISECOND;

  private final MapFrameBuilder mapper;
  private final MapFrameBuilder.Loads loads = new MapFrameBuilder.Loads();
  private final long gapNs;
  private final long durationNs;
  private final List<String> frames = new ArrayList<>();
  private final NavigableMap<Long, ChannelStats.Frames> onAir = new TreeMap<>();
  private long nextNs;

  public Replay(MapFrameBuilder mapper) {
    this.mapper = mapper;
    durationNs = mapper.scenario().config().durationNs();
    gapNs =
        Math.max(
            durationNs / Math.clamp(MAX_NODE_ROWS / mapper.scenario().nodes().size(), 12, 120),
            MIN_GAP_NS);
  }

  public int maxLinks() {
    return mapper.maxLinks();
  }

  /** When the next frame is due. The last is just before the end. */
  public long nextNs() {
    return nextNs;
  }

  /** Takes every survey, and keeps a frame if one is due. */
  public void take(long timeNs, List<LinkSnapshot> linkSnapshots) {
    loads.add(linkSnapshots);
    if (timeNs >= nextNs) {
      // As text, which takes a fifth of the room.
      frames.add(
          new String(
              Json.compact(mapper.frame(timeNs, linkSnapshots, loads.recent(timeNs))),
              StandardCharsets.UTF_8));
      onAir.put(
          linkSnapshots.getFirst().timeNs(),
          linkSnapshots.stream()
              .map(LinkSnapshot::frames)
              .reduce(ChannelStats.Frames::plus)
              .orElseThrow());
      long lastNs = durationNs - Math.min(MIN_GAP_NS, durationNs / 10);
      nextNs = timeNs >= lastNs ? Nanos.NEVER : Math.min((timeNs / gapNs + 1) * gapNs, lastNs);
    }
  }

  public String json() {
    return "{\"ids\":"
        + new String(Json.compact(mapper.scenario().ids()), StandardCharsets.UTF_8)
        + ",\"frames\":["
        + String.join(",", frames)
        + "]}";
  }

  /** The transmissions until each frame's time. */
  public NavigableMap<Long, ChannelStats.Frames> onAir() {
    return onAir;
  }
}
