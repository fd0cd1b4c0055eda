package io.skymesh.scenario;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.RadioEnvironment;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A scenario that has passed every check, with its sources of nodes and traffic expanded.
 *
 * @param segments each node's trajectory, by address; each of the {@code stops} cuts a gap in it
 * @param faults those of all other events
 * @param warmupNs figures leave out the packets that are sent before this time
 */
public record Scenario(
    String name,
    RunConfig config,
    Transport transport,
    List<NodeSpec> nodes,
    List<List<Segment>> segments,
    List<Flow> flows,
    Mission mission,
    List<Fault> faults,
    List<Stop> stops,
    List<App> apps,
    List<PodDeletion> podDeletions,
    Diagnostics diagnostics,
    FlatFrame places,
    Source source,
    TimeScale timeScale,
    List<Expectation> expectations,
    long warmupNs,
    RadioEnvironment environment,
    List<Feed> feeds) {
  /** The longest run, as a user would write it. */
  public static final String MAX_DURATION = "720h";

  /**
   * Roles look this far past the time that they have reached, so trajectories must reach as far.
   */
  public static final long LOOKAHEAD_NS = 2 * Nanos.SECOND;

  /**
   * The scenario in a form that another host can load.
   *
   * @param json the scenario with overrides applied, naming its track files by the keys below
   */
  public record Source(String json, Map<String, Path> files) {}

  /** A stop of a node, with the node's trajectory before any stop was cut out of it. */
  public record Stop(Fault fault, List<Segment> trajectory) {}

  /** An event that deletes the pod of a node. */
  public record PodDeletion(int node, long atNs) {}

  /**
   * A copy whose nodes, trajectories and flows can be changed, by one thread, as a run is steered.
   */
  public Scenario mutableCopy() {
    return new Scenario(
        name,
        config,
        transport,
        new ArrayList<>(nodes),
        new ArrayList<>(segments),
        new ArrayList<>(flows),
        mission,
        faults,
        stops,
        apps,
        podDeletions,
        diagnostics,
        places,
        source,
        timeScale,
        expectations,
        warmupNs,
        environment,
        feeds);
  }

  /** The same nodes and faults with other traffic, and without apps or expectations. */
  public Scenario withTraffic(RunConfig other, List<Flow> otherFlows, Mission otherMission) {
    return with(other, otherFlows, otherMission, List.of(), List.of(), List.of());
  }

  /**
   * The same scenario, with its warm-up and expectations, but without anything that sends packets.
   */
  public Scenario withoutTraffic() {
    return with(
        config, List.of(), mission.with(List.of(), List.of()), List.of(), expectations, List.of());
  }

  /**
   * The scenario of a run that was stopped at a time. Its {@link #measuredSpans} are the same and
   * in the same order, unless one of them ends at exactly that time.
   */
  public Scenario endingAt(long endNs) {
    if (endNs >= config.durationNs()) {
      return this;
    }
    return with(
        config.endingAt(endNs),
        flows.stream()
            .map(
                flow ->
                    flow.stopNs() > endNs
                        ? flow.withWindow(Math.min(flow.startNs(), endNs), endNs)
                        : flow)
            .toList(),
        mission,
        apps,
        expectations.stream().map(each -> endingAt(each, endNs)).toList(),
        podDeletions);
  }

  private Expectation endingAt(Expectation expectation, long endNs) {
    if (expectation
            instanceof
            Expectation.Within(
                String figure,
                Selection(String from, String to, TimeSpan span),
                double min,
                double max)
        && span != null
        && span.endNs() == config.durationNs()) {
      return new Expectation.Within(
          figure, new Selection(from, to, new TimeSpan(span.startNs(), endNs)), min, max);
    }
    return expectation;
  }

  /** Whether any feed is read while the run goes on. */
  public boolean isFed() {
    return feeds.stream().anyMatch(Feed::isLive);
  }

  /** Whether the run has no end of its own, but only a limit. */
  public boolean awaitsStop() {
    return config.untilStopped() && config.durationNs() == Quantity.TIME.parse(MAX_DURATION);
  }

  private Scenario with(
      RunConfig other,
      List<Flow> otherFlows,
      Mission otherMission,
      List<App> otherApps,
      List<Expectation> expected,
      List<PodDeletion> deletions) {
    return new Scenario(
        name,
        other,
        transport,
        nodes,
        segments,
        otherFlows,
        otherMission,
        faults,
        stops,
        otherApps,
        deletions,
        diagnostics,
        places,
        source,
        timeScale,
        expected,
        warmupNs,
        environment,
        feeds);
  }

  /** The span in which a selection's packets are sent. */
  public TimeSpan spanOf(Selection selection) {
    return Objects.requireNonNullElse(
        selection.span(), new TimeSpan(warmupNs, config.durationNs()));
  }

  /** Every span for which figures are measured. The first is the whole run. */
  public List<TimeSpan> measuredSpans() {
    return measuredSpans(config.durationNs(), warmupNs, expectations);
  }

  public static List<TimeSpan> measuredSpans(
      long durationNs, long warmupNs, List<Expectation> expectations) {
    return Stream.concat(
            Stream.of(new TimeSpan(0, durationNs), new TimeSpan(warmupNs, durationNs)),
            expectations.stream()
                .flatMap(
                    each ->
                        Stream.ofNullable(
                            each instanceof Expectation.Within limits
                                ? limits.selection().span()
                                : null)))
        .distinct()
        .toList();
  }

  /** The warnings that hold in every runtime. */
  public List<String> warnings() {
    return Stream.concat(
            diagnostics.remarks().stream(), diagnostics.inRealTime().warnings().stream())
        .toList();
  }

  public List<String> ids() {
    return nodes.stream().map(NodeSpec::id).toList();
  }

  /** The address of the node with an id. */
  public int address(String id) {
    return nodes.stream()
        .filter(node -> node.id().equals(id))
        .findFirst()
        .orElseThrow(() -> new BadInputException(Text.unknown("node", id, ids())))
        .address();
  }
}
