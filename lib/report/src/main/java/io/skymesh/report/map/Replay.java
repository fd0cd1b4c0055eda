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

/** The map frames that a report replays. Their number is bounded, however long the run is. */
public final class Replay {
  private static final int MAX_NODE_ROWS = 30_000;
  private static final long MIN_GAP_NS = 500 * Nanos.MILLISECOND;

  private final MapFrameBuilder frameBuilder;
  private final MapFrameBuilder.Loads loads = new MapFrameBuilder.Loads();
  private final long gapNs;
  private final long durationNs;
  private final List<String> frames = new ArrayList<>();
  private final NavigableMap<Long, ChannelStats.Frames> onAir = new TreeMap<>();
  private long nextNs;

  public Replay(MapFrameBuilder frameBuilder) {
    this.frameBuilder = frameBuilder;
    durationNs = frameBuilder.scenario().config().durationNs();
    gapNs =
        Math.max(
            durationNs
                / Math.clamp(MAX_NODE_ROWS / frameBuilder.scenario().nodes().size(), 12, 120),
            MIN_GAP_NS);
  }

  public int maxLinks() {
    return frameBuilder.maxLinks();
  }

  /** When the next frame is due. The last frame is just before the end. */
  public long nextNs() {
    return nextNs;
  }

  /** Takes every link snapshot, and keeps a frame of the map if one is due. */
  public void take(long timeNs, List<LinkSnapshot> linkSnapshots) {
    loads.add(linkSnapshots);
    if (timeNs >= nextNs) {
      // A frame is kept as text, which takes a fifth of the memory.
      frames.add(
          new String(
              Json.compact(frameBuilder.frame(timeNs, linkSnapshots, loads.recent(timeNs))),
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
        + new String(Json.compact(frameBuilder.scenario().ids()), StandardCharsets.UTF_8)
        + ",\"frames\":["
        + String.join(",", frames)
        + "]}";
  }

  /** The radios' transmissions so far, at the time of each frame of the map. */
  public NavigableMap<Long, ChannelStats.Frames> onAir() {
    return onAir;
  }
}
