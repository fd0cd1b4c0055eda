package io.skymesh.controller.live.feeds;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.controller.setup.RoleSetup;
import io.skymesh.core.BadInputException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FeedResult;
import io.skymesh.scenario.Scenario;
import io.skymesh.tracks.feed.FeedBatch;
import io.skymesh.tracks.feed.FeedReport;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Makes the nodes of the scenario's feeds follow their aircraft. Ten times a second it sends the
 * roles the changes to the trajectories, from a time that is far enough ahead for all roles to
 * agree. Every {@code nowNs} is a reading of the controller's clock.
 */
public final class LiveFeeds {
  /** The controller ticks every 50 ms, so this is every second tick. */
  private static final long MIN_UPDATE_GAP_NS = 90 * Nanos.MILLISECOND;

  private static final int MAX_EARLY_REPORTS = 50_000;

  private final Scenario scenario;
  private final RoleSetup roleSetup;
  private final RoleRegistry roles;
  private final TimeController time;
  private final Map<Integer, FeedFleet> fleets = new TreeMap<>();
  private final TrackRelay tracks = new TrackRelay();

  /** The latest reports from before time had started, when they could not be given a time. */
  private final Deque<Early> early = new ArrayDeque<>();

  private long updatedFromNs = -MIN_UPDATE_GAP_NS;
  private long endNs = Nanos.NEVER;

  private record Early(FeedFleet fleet, FeedReport report, long nowNs) {}

  /** A node, and the aircraft whose place it is. The call sign is empty if it is not known. */
  public record Occupant(String node, String aircraft, String callSign) {}

  public LiveFeeds(
      Scenario scenario, RoleSetup roleSetup, RoleRegistry roles, TimeController time) {
    this.scenario = scenario;
    this.roleSetup = roleSetup;
    this.roles = roles;
    this.time = time;
    for (int index = 0; index < scenario.feeds().size(); index++) {
      if (scenario.feeds().get(index).isLive()) {
        fleets.put(index, new FeedFleet(scenario.feeds().get(index), scenario.nodes()));
      }
    }
  }

  public TrackRelay tracks() {
    return tracks;
  }

  public void onBatch(FeedBatch batch, long nowNs) {
    FeedFleet fleet = fleets.get(batch.feed());
    if (fleet == null) {
      throw new BadInputException("this run has no feed " + batch.feed());
    }
    if (time.timeNs(nowNs) >= endNs) {
      return;
    }
    fleet.monitor.onBatch(batch);
    takeEarlyReports(nowNs);
    for (FeedReport report : batch.reports()) {
      if (time.started()) {
        fleet.onReport(report, time.timeNs(nowNs));
      } else if (early.offer(new Early(fleet, report, nowNs)) && early.size() > MAX_EARLY_REPORTS) {
        early.removeFirst();
      }
    }
  }

  /** Sends an update if one is due. Call this at each tick while the run is going. */
  public void tick(long nowNs) {
    if (fleets.isEmpty()) {
      return;
    }
    takeEarlyReports(nowNs);
    long atNs = Math.ceilDiv(time.earliestEffectNs(nowNs), Nanos.MILLISECOND) * Nanos.MILLISECOND;
    if (atNs - updatedFromNs < MIN_UPDATE_GAP_NS) {
      return;
    }
    updatedFromNs = atNs;
    Map<Integer, List<Segment>> changes = new HashMap<>();
    StringBuilder rows = new StringBuilder();
    for (FeedFleet fleet : fleets.values()) {
      fleet.update(atNs, changes, rows);
      fleet.places.stream()
          .filter(place -> changes.containsKey(place.address))
          .forEach(place -> keep(place, atNs));
    }
    changes.replaceAll(this::withoutStops);
    send(new ControlMessage.LivePositions(atNs, changes));
    tracks.write(rows);
    tracks.requireKeepingUp();
  }

  /** Saves the rest of the tracks, as far as they had been reckoned. */
  public void end(long nowNs) {
    endNs = time.timeNs(nowNs);
    StringBuilder rows = new StringBuilder();
    places().forEach(place -> place.saveUntil(Nanos.NEVER, rows));
    tracks.write(rows);
    tracks.end();
  }

  public List<FeedResult> results(long timeNs) {
    return fleets.values().stream().map(fleet -> fleet.monitor.result(timeNs)).toList();
  }

  public List<String> problems(long timeNs) {
    return fleets.values().stream().flatMap(fleet -> fleet.monitor.problems(timeNs)).toList();
  }

  public List<Occupant> occupants() {
    return places()
        .flatMap(
            place ->
                Stream.ofNullable(place.aircraft())
                    .map(aircraft -> new Occupant(place.id(), aircraft.id, aircraft.callSign)))
        .toList();
  }

  /**
   * The id of the node that has a name, or else of the node whose aircraft has that id or call
   * sign.
   */
  public String nodeOf(String name) {
    return fleets.isEmpty() || scenario.ids().contains(name)
        ? name
        : occupants().stream()
            .filter(
                each ->
                    each.aircraft().equalsIgnoreCase(name)
                        || (!name.isEmpty() && each.callSign().equalsIgnoreCase(name)))
            .map(Occupant::node)
            .findFirst()
            .orElse(name);
  }

  private Stream<Place> places() {
    return fleets.values().stream().flatMap(fleet -> fleet.places.stream());
  }

  private void takeEarlyReports(long nowNs) {
    while (time.started() && !early.isEmpty()) {
      Early next = early.removeFirst();
      next.fleet.onReport(next.report, time.timeNs(nowNs) - (nowNs - next.nowNs));
    }
  }

  /** The map, and a role that restarts, get the recent flight from the scenario. */
  private void keep(Place place, long atNs) {
    place.forgetBefore(
        atNs - ControlMessage.LivePositions.HISTORY_NS - scenario.config().network().stalenessNs());
    long keptFromNs =
        place.segments().isEmpty() ? Nanos.NEVER : place.segments().getFirst().startNs();
    // The first segment of all stays too, so that the report knows when the node first appeared.
    Stream<Segment> first =
        scenario.segments().get(place.address).stream()
            .limit(1)
            .filter(segment -> segment.endNs() <= keptFromNs);
    roleSetup.setTrajectory(
        place.address,
        Stream.concat(first, withoutStops(place.address, place.segments()).stream()).toList());
  }

  private List<Segment> withoutStops(int node, List<Segment> segments) {
    List<Segment> kept = segments;
    for (Scenario.Stop planned : scenario.stops()) {
      if (planned.fault().effect() instanceof Fault.Effect.Stop stop && stop.node() == node) {
        kept = Segment.without(kept, planned.fault().startNs(), planned.fault().endNs());
      }
    }
    return kept;
  }

  private void send(ControlMessage.LivePositions all) {
    if (all.segments().isEmpty()) {
      return;
    }
    roles.sendToShards(all);
    for (Registration node : roles.nodes()) {
      Map<Integer, List<Segment>> own = new HashMap<>();
      roleSetup
          .known(node.address())
          .forEach(other -> own.compute(other, (_, _) -> all.segments().get(other)));
      if (!own.isEmpty()) {
        node.sendIfConfigured(new ControlMessage.LivePositions(all.fromNs(), own));
      }
    }
  }
}
