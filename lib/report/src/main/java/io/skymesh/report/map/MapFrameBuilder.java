package io.skymesh.report.map;

import io.skymesh.core.control.LinkSnapshot;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.motion.MotionState;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes frames of the map from trajectories, faults and the emulator's link snapshots. */
public final class MapFrameBuilder {
  private final Scenario scenario;
  private final Supplier<List<Fault>> liveFaults;

  /** The traffic of a link, in both directions together. */
  public record Load(double bitsPerS, double loss) {}

  /** Sums the traffic counts of link snapshots over a sliding window. */
  public static final class Loads {
    /** The window is long enough for a slow flow to show a steady load. */
    private static final long WINDOW_NS = 2 * Nanos.SECOND;

    private final Deque<Bucket> buckets = new ArrayDeque<>();
    private Map<Long, long[]> counts = new HashMap<>();
    private long sinceNs;

    private record Bucket(long startNs, Map<Long, long[]> counts) {}

    public void add(List<LinkSnapshot> linkSnapshots) {
      for (LinkSnapshot linkSnapshot : linkSnapshots) {
        for (int at = 0; at < linkSnapshot.loads().length; at += LinkSnapshot.LOAD_STRIDE) {
          add(
              counts,
              pair(linkSnapshot.loads()[at]),
              Arrays.copyOfRange(linkSnapshot.loads(), at + 1, at + LinkSnapshot.LOAD_STRIDE));
        }
      }
    }

    private static void add(Map<Long, long[]> all, long pair, long[] more) {
      long[] sums = all.computeIfAbsent(pair, _ -> new long[more.length]);
      Arrays.setAll(sums, i -> sums[i] + more[i]);
    }

    /** The loads since the last call, or over the whole window if that call was more recent. */
    public Map<Long, Load> recent(long nowNs) {
      if (nowNs > sinceNs || buckets.isEmpty()) {
        buckets.removeIf(bucket -> bucket.startNs() < nowNs - WINDOW_NS);
        buckets.add(new Bucket(sinceNs, counts));
        counts = new HashMap<>();
        sinceNs = nowNs;
      }
      Map<Long, long[]> sums = new HashMap<>();
      buckets.forEach(bucket -> bucket.counts().forEach((pair, more) -> add(sums, pair, more)));
      double seconds =
          Nanos.toSeconds(Math.max(nowNs - buckets.getFirst().startNs(), Nanos.MILLISECOND));
      Map<Long, Load> loads = new TreeMap<>();
      sums.forEach(
          (pair, sum) ->
              loads.put(
                  pair,
                  new Load(
                      8 * sum[1] / seconds, Math.min(1, (double) sum[2] / Math.max(sum[0], 1)))));
      return loads;
    }
  }

  public MapFrameBuilder(Scenario scenario, Supplier<List<Fault>> liveFaults) {
    this.scenario = scenario;
    this.liveFaults = liveFaults;
  }

  Scenario scenario() {
    return scenario;
  }

  /** The most links that a shard lists. More would hide the map, so then only used links show. */
  public int maxLinks() {
    return Math.max(1_500, 3 * scenario.nodes().size()) / scenario.config().shards();
  }

  public @Nullable MotionState motion(int node, long timeNs) {
    return stopped(timeNs).contains(node)
        ? null
        : MotionState.at(scenario.segments().get(node), timeNs);
  }

  private Set<Integer> stopped(long timeNs) {
    Set<Integer> nodes = new HashSet<>();
    for (Fault fault : liveFaults.get()) {
      if (fault.holdsAt(timeNs) && fault.effect() instanceof Fault.Effect.Stop stop) {
        nodes.add(stop.node());
      }
    }
    return nodes;
  }

  public MapFrame frame(long timeNs, List<LinkSnapshot> linkSnapshots, Map<Long, Load> loads) {
    List<List<Number>> nodes = new ArrayList<>();
    Set<Integer> stopped = stopped(timeNs);
    for (int node = 0; node < scenario.nodes().size(); node++) {
      MotionState motion =
          stopped.contains(node) ? null : MotionState.at(scenario.segments().get(node), timeNs);
      if (motion != null) {
        GeoPoint at = motion.point();
        nodes.add(
            List.of(
                node,
                round(at.latDeg(), 1e6),
                round(at.lonDeg(), 1e6),
                Math.round(at.altM()),
                Math.round(motion.headingDeg()),
                round(motion.speedMps(), 10)));
      }
    }
    List<List<Number>> jamming = new ArrayList<>();
    for (Fault fault :
        Stream.concat(scenario.faults().stream(), liveFaults.get().stream()).toList()) {
      if (fault.holdsAt(timeNs) && fault.effect() instanceof Fault.Effect.Jam jam) {
        jamming.add(disc(jam.centre(), jam.radiusM(), jam.loss()));
      }
    }
    return new MapFrame(
        round(Nanos.toSeconds(timeNs), 1e3),
        nodes,
        links(linkSnapshots, loads),
        scenario.config().weather().stream()
            .filter(cell -> cell.existsAt(timeNs))
            .map(cell -> disc(cell.centreAt(timeNs), cell.radiusM(), 1).subList(0, 3))
            .toList(),
        jamming);
  }

  private List<List<Number>> links(List<LinkSnapshot> linkSnapshots, Map<Long, Load> loads) {
    Map<Long, Long> links = new TreeMap<>();
    linkSnapshots.forEach(
        linkSnapshot ->
            Arrays.stream(linkSnapshot.links())
                .forEach(link -> links.merge(pair(link), link, Math::min)));
    if (scenario.config().dataRadio().steering() == null) {
      // A pair whose frames were all lost is out of reach, and is not drawn as a link.
      loads.forEach(
          (pair, load) -> {
            if (load.loss() < 1) {
              links.putIfAbsent(pair, pair);
            }
          });
    }
    List<List<Number>> rows = new ArrayList<>();
    links.forEach(
        (pair, link) -> {
          Load load = loads.getOrDefault(pair, new Load(0, 0));
          rows.add(
              List.of(
                  LinkSnapshot.first(link),
                  LinkSnapshot.second(link),
                  LinkSnapshot.state(link),
                  Math.round(load.bitsPerS()),
                  round(load.loss(), 1e4)));
        });
    return rows;
  }

  private static long pair(long link) {
    return LinkSnapshot.link(
        Math.min(LinkSnapshot.first(link), LinkSnapshot.second(link)),
        Math.max(LinkSnapshot.first(link), LinkSnapshot.second(link)),
        LinkSnapshot.State.UP);
  }

  private static List<Number> disc(Vec3 centre, double radiusM, double loss) {
    GeoPoint at = Fix.of(centre, 0).geo();
    return List.of(round(at.latDeg(), 1e6), round(at.lonDeg(), 1e6), round(radiusM, 10), loss);
  }

  private static double round(double value, double perUnit) {
    return Math.round(value * perUnit) / perUnit;
  }
}
