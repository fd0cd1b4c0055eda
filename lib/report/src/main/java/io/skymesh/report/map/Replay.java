package io.skymesh.report.map;

import io.skymesh.core.Json;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.LinkSnapshot;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.scenario.GroundSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The map frames that a report replays. There are frames at regular times, and one at each start
 * and end of a fault and at each order. Their number is bounded, however long the run is.
 *
 * <p>The page shows a frame until the next one. So the loads of a frame's links are those of the
 * window that ends at the next frame, and no window reaches back past a change.
 */
public final class Replay {
  private static final int MAX_NODE_ROWS = 30_000;
  private static final int MAX_NODE_ROWS_AT_CHANGES = 60_000;
  private static final int AT_CHANGE = -1;
  private static final int MIN_CHANGE_FRAMES = 24;
  private static final long MIN_GAP_NS = 500 * Nanos.MILLISECOND;

  /**
   * In real time the links are read after a change. Up to this lag, the frame gets the change's
   * time.
   */
  private static final long MAX_LAG_NS = 250 * Nanos.MILLISECOND;

  private final MapFrameBuilder frameBuilder;
  private final LoadWindow loads = new LoadWindow();

  /** A regular frame is due at the start of each interval. */
  private final Timeline regular;

  private final int maxChangeFrames;
  private final NavigableSet<Long> changesNs = new TreeSet<>();
  private final FrameStore frames = new FrameStore();

  /** For each frame in turn, its interval if it is regular, or else {@link #AT_CHANGE}. */
  private final List<Integer> intervals = new ArrayList<>();

  private final NavigableMap<Long, ChannelStats.Frames> onAir = new TreeMap<>();
  private @Nullable Latest latest;
  private long durationNs;
  private long takenNs = -1;
  private long nextRegularNs;
  private int changeFrames;
  private boolean lacksChanges;

  /** The frame whose loads are still being measured, with those from before it. */
  private record Latest(
      MapFrame frame, List<LinkSnapshot> linkSnapshots, Map<Long, LoadWindow.Load> earlierLoads) {}

  public Replay(MapFrameBuilder frameBuilder) {
    this.frameBuilder = frameBuilder;
    Scenario scenario = frameBuilder.scenario();
    durationNs = scenario.config().durationNs();
    int nodes = scenario.nodes().size();
    int maxFrames = Math.clamp(MAX_NODE_ROWS / nodes, 12, 120);
    regular =
        scenario.config().untilStopped()
            ? Timeline.growing(MIN_GAP_NS, maxFrames, durationNs)
            : Timeline.even(Math.max(durationNs / maxFrames, MIN_GAP_NS), durationNs);
    maxChangeFrames = Math.clamp(MAX_NODE_ROWS_AT_CHANGES / nodes, MIN_CHANGE_FRAMES, 600);

    List<Long> planned =
        Stream.concat(
                scenario.faults().stream(), scenario.stops().stream().map(Scenario.Stop::fault))
            .flatMap(fault -> Stream.of(fault.startNs(), fault.endNs()))
            .filter(timeNs -> timeNs > 0 && timeNs < durationNs)
            .distinct()
            .sorted()
            .toList();
    // A sample of very many faults says little, and is not worth its time and size.
    int step =
        planned.size() <= maxChangeFrames ? 1 : Math.ceilDiv(planned.size(), MIN_CHANGE_FRAMES);
    for (int i = 0; i < planned.size(); i += step) {
      changesNs.add(planned.get(i));
    }
    lacksChanges = step > 1;
    GroundSpec ground = scenario.config().ground();
    // The first frame is from before any sample, and before aircraft have found their stations.
    long settledNs = Math.max(ground.stepNs(), 2 * ground.handover().intervalNs());
    if (ground.hasStations() && settledNs < regular.intervalNs()) {
      changesNs.add(settledNs);
    }
    // Live changes get as many frames again as the planned ones may have.
    changeFrames = -changesNs.size();
  }

  public int maxLinks() {
    return frameBuilder.maxLinks();
  }

  /** Asks for a frame at a time at which an order or a live fault changes something. */
  public void onChangeAt(long timeNs) {
    if (timeNs <= takenNs || timeNs >= durationNs) {
      return;
    }
    if (changeFrames + changesNs.size() >= maxChangeFrames && !changesNs.contains(timeNs)) {
      lacksChanges = true;
    } else {
      changesNs.add(timeNs);
    }
  }

  /** Takes the end of a run that has been stopped. */
  public void endAt(long endNs) {
    durationNs = endNs;
    nextRegularNs = Math.min(nextRegularNs, lastRegularNs());
  }

  private long lastRegularNs() {
    return durationNs - Math.min(MIN_GAP_NS, durationNs / 10);
  }

  /** Whether there were too many faults or orders for each to get its frames. */
  public boolean lacksChanges() {
    return lacksChanges;
  }

  /** When the next frame is due. The last regular frame is just before the end. */
  public long nextNs() {
    return Math.min(nextRegularNs, nextChangeNs());
  }

  /** When the next fault starts or ends, or the next order takes effect. */
  public long nextChangeNs() {
    return changesNs.isEmpty() ? Nanos.NEVER : changesNs.first();
  }

  /** Takes every link snapshot, and keeps a frame of the map if one is due. */
  public void take(long timeNs, List<LinkSnapshot> linkSnapshots) {
    loads.add(linkSnapshots);
    if (timeNs < nextNs()) {
      return;
    }
    takenNs = timeNs;
    Map<Long, LoadWindow.Load> recent = loads.recent(timeNs);
    if (latest != null) {
      frames.add(json(latest, recent));
    }
    long frameNs = timeNs;
    NavigableSet<Long> due = changesNs.headSet(timeNs, true);
    intervals.add(due.isEmpty() ? regular.interval(timeNs) : AT_CHANGE);
    if (!due.isEmpty()) {
      frameNs = timeNs - due.last() <= MAX_LAG_NS ? due.last() : timeNs;
      due.clear();
      changeFrames++;
      loads.restart();
      recent = Map.of();
    }
    latest = new Latest(frameBuilder.frameWithoutLinks(frameNs), linkSnapshots, recent);
    if (timeNs >= nextRegularNs) {
      onAir.put(
          linkSnapshots.getFirst().timeNs(),
          linkSnapshots.stream()
              .map(LinkSnapshot::frames)
              .reduce(ChannelStats.Frames::plus)
              .orElseThrow());
      long lastNs = lastRegularNs();
      nextRegularNs =
          timeNs >= lastNs
              ? Nanos.NEVER
              : Math.min(regular.startNs(regular.interval(timeNs) + 1), lastNs);
    }
  }

  private byte[] json(Latest taken, Map<Long, LoadWindow.Load> measured) {
    return Json.compact(
        taken.frame().withLinks(frameBuilder.links(taken.linkSnapshots(), measured)));
  }

  /**
   * The frames before the latest. Early frames that are closer than the later ones are left out.
   */
  private Stream<String> earlierFrames() {
    long gapNs = regular.upTo(takenNs + 1).intervalNs();
    return IntStream.range(0, intervals.size() - 1)
        .filter(
            i -> intervals.get(i) == AT_CHANGE || regular.startNs(intervals.get(i)) % gapNs == 0)
        .mapToObj(frames::get);
  }

  public String json() {
    return "{\"ids\":"
        + new String(Json.compact(frameBuilder.scenario().ids()), StandardCharsets.UTF_8)
        + ",\"frames\":["
        + Stream.concat(
                earlierFrames(),
                Stream.ofNullable(latest)
                    .map(
                        last ->
                            new String(json(last, last.earlierLoads()), StandardCharsets.UTF_8)))
            .collect(Collectors.joining(","))
        + "]}";
  }

  /**
   * The radios' transmissions so far, at the time of each regular frame. Spans of uneven length
   * would beat with the bursts of position reports.
   */
  public NavigableMap<Long, ChannelStats.Frames> onAir() {
    return onAir;
  }
}
