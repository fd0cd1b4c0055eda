package io.skymesh.controller.view;

import io.skymesh.core.Json;
import io.skymesh.core.control.ChannelTally;
import io.skymesh.core.control.Survey;
import io.skymesh.core.time.Nanos;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The frames of a run's report: a fixed number, so that memory does not grow with its length. */
public final class Replay {
  private static final int MOST_NODE_ROWS = 30_000;
  private static final long LEAST_GAP_NS = 500 * Nanos.MILLISECOND;

  private final Mapper mapper;
  private final Mapper.Loads loads = new Mapper.Loads();
  private final long gapNs;
  private final long durationNs;
  private final List<String> frames = new ArrayList<>();
  private final NavigableMap<Long, ChannelTally.Frames> onAir = new TreeMap<>();
  private long nextNs;

  public Replay(Mapper mapper) {
    this.mapper = mapper;
    durationNs = mapper.scenario().rules().durationNs();
    gapNs =
        Math.max(
            durationNs / Math.clamp(MOST_NODE_ROWS / mapper.scenario().nodes().size(), 12, 120),
            LEAST_GAP_NS);
  }

  public int mostLinks() {
    return mapper.mostLinks();
  }

  /** When the next frame is due. The last is just before the end. */
  public long nextNs() {
    return nextNs;
  }

  /** Takes every survey, and keeps a frame if one is due. */
  public void take(long timeNs, List<Survey> surveys) {
    loads.add(surveys);
    if (timeNs >= nextNs) {
      // As text, which takes a fifth of the room.
      frames.add(
          new String(
              Json.compact(mapper.frame(timeNs, surveys, loads.recent(timeNs))),
              StandardCharsets.UTF_8));
      onAir.put(
          surveys.getFirst().timeNs(),
          surveys.stream().map(Survey::frames).reduce(ChannelTally.Frames::plus).orElseThrow());
      long lastNs = durationNs - Math.min(LEAST_GAP_NS, durationNs / 10);
      nextNs = timeNs >= lastNs ? Nanos.NEVER : Math.min((timeNs / gapNs + 1) * gapNs, lastNs);
    }
  }

  String json() {
    return "{\"ids\":"
        + new String(Json.compact(mapper.scenario().ids()), StandardCharsets.UTF_8)
        + ",\"frames\":["
        + String.join(",", frames)
        + "]}";
  }

  /** The transmissions until each frame's time. */
  NavigableMap<Long, ChannelTally.Frames> onAir() {
    return onAir;
  }
}
