package io.skymesh.runtime.local;

import io.skymesh.api.mobility.Track;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.run.RunRecord;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.scenario.Diagnostics;
import io.skymesh.scenario.Feed;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.TimeScale;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Runs a few seconds of a heavy scenario and discards the result. Java runs code slowly until the
 * JIT compiler has compiled it, and the first seconds of the real run would otherwise be late.
 */
final class WarmUpRun {
  private static final long LENGTH_NS = 3 * Nanos.SECOND;
  private static final long MAX_LEAD_IN_NS = 2 * Nanos.SECOND;
  private static final double MAX_GRID_STEP_M = 100_000;
  private static final int HEAVY_NODES = 100;
  private static final double HEAVY_PACKETS_PER_S = 1_000;

  private WarmUpRun() {}

  static void runIfNeeded(Scenario scenario, RunWatch watch) {
    long busiestNs = busiestNs(scenario.flows());
    double packetsPerS =
        scenario.flows().stream()
            .filter(flow -> runsAt(flow, busiestNs))
            .mapToDouble(flow -> flow.traffic().meanPacketsPerS())
            .sum();
    boolean heavy = scenario.nodes().size() >= HEAVY_NODES || packetsPerS >= HEAVY_PACKETS_PER_S;
    // Elastic time needs no warm-up, because it is held while Java compiles.
    if (!heavy
        || scenario.timeScale().elastic()
        || scenario.config().network().leadInNs() > MAX_LEAD_IN_NS) {
      return;
    }
    watch.progress().note("Warming up");

    try (LocalMesh mesh =
        new LocalMesh(
            shortened(scenario, busiestNs),
            RunRecord.wireId(RunRecord.newId()),
            "local",
            LocalMesh.ANY_PORT,
            RunRecord.randomKey())) {
      new RunWatch(Progress.silent(), watch.interruption())
          .follow(
              mesh.startNodes()::status,
              new ApiClient(mesh.controller().url()),
              RunCaptures.none());
    }
  }

  /** When the most packets are offered. Redrawn flows take turns, and must not all run at once. */
  private static long busiestNs(List<Flow> flows) {
    NavigableMap<Long, Double> changes = new TreeMap<>();
    for (Flow flow : flows) {
      changes.merge(flow.startNs(), flow.traffic().meanPacketsPerS(), Double::sum);
      changes.merge(flow.stopNs(), -flow.traffic().meanPacketsPerS(), Double::sum);
    }
    long busiestNs = 0;
    double most = 0;
    double packetsPerS = 0;
    for (Map.Entry<Long, Double> change : changes.entrySet()) {
      packetsPerS += change.getValue();
      if (packetsPerS > most) {
        most = packetsPerS;
        busiestNs = change.getKey();
      }
    }
    return busiestNs;
  }

  private static boolean runsAt(Flow flow, long timeNs) {
    return flow.startNs() <= timeNs && timeNs < flow.stopNs();
  }

  /**
   * Returns the first seconds of the scenario, with the flows of an instant running from time 0.
   */
  private static Scenario shortened(Scenario full, long busiestNs) {
    RunConfig config = full.config();
    long lengthNs = Math.min(LENGTH_NS, config.durationNs());
    List<Flow> flows =
        full.flows().stream()
            .map(flow -> flow.withWindow(0, runsAt(flow, busiestNs) ? lengthNs : 0))
            .toList();
    RunConfig shortConfig =
        new RunConfig(
            config.seed(),
            lengthNs,
            config.radios(),
            config.network(),
            config.shards(),
            config.weather(),
            List.of(),
            false);
    return new Scenario(
        full.name(),
        shortConfig,
        full.transport(),
        full.nodes(),
        withPlacesTaken(full),
        flows,
        full.mission().with(List.of(), List.of()),
        full.faults(),
        full.stops(),
        List.of(),
        List.of(),
        Diagnostics.NONE,
        full.places(),
        full.source(),
        TimeScale.REAL,
        List.of(),
        0,
        full.environment(),
        List.of());
  }

  /** No feed is read, so its nodes stand on a grid on which each has some neighbours. */
  private static List<List<Segment>> withPlacesTaken(Scenario full) {
    List<List<Segment>> segments = new ArrayList<>(full.segments());
    double stepM = Math.min(full.config().dataRadio().reach().rangeM() / 2, MAX_GRID_STEP_M);
    // Over terrain, a node may be only where the tiles are.
    for (Feed feed : full.environment().terrain().isNone() ? full.feeds() : List.<Feed>of()) {
      int columns = (int) Math.ceil(Math.sqrt(feed.count()));
      for (int i = 0; feed.isLive() && i < feed.count(); i++) {
        GeoPoint at =
            full.places().place(i % columns * stepM, Math.floorDiv(i, columns) * stepM, stepM / 10);
        segments.set(feed.firstNode() + i, Track.still("", at).segments(MAX_LEAD_IN_NS, LENGTH_NS));
      }
    }
    return segments;
  }
}
