package io.skymesh.controller.live.feeds;

import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FeedResult;
import io.skymesh.scenario.Feed;
import io.skymesh.tracks.feed.FeedReport;
import io.skymesh.tracks.options.GeoBox;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.SequencedSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The aircraft of one feed, and the places that they take. */
final class FeedFleet {
  /**
   * The aircraft without a place that are remembered, so that their repeats are still known as
   * such.
   */
  private static final int MAX_OTHER_AIRCRAFT = 20_000;

  private static final long FORGET_AFTER_NS = 5 * Nanos.MINUTE;

  final Feed feed;
  final FeedMonitor monitor;
  final List<Place> places;

  /** In the order of their last reports. */
  private final SequencedMap<String, Known> aircraft = new LinkedHashMap<>();

  private final Map<String, Place> byName = new HashMap<>();
  private final Map<String, Place> byLastAircraft = new HashMap<>();
  private final SequencedSet<AircraftState> arriving = new LinkedHashSet<>();
  private final Set<Place> leaving = new LinkedHashSet<>();

  private record Known(AircraftState state, long heardNs) {}

  FeedFleet(Feed feed, List<NodeSpec> nodes) {
    this.feed = feed;
    monitor = new FeedMonitor(feed);
    places =
        nodes.subList(feed.firstNode(), feed.firstNode() + feed.count()).stream()
            .map(node -> new Place(node, feed))
            .toList();
    boolean numbered = feed.kind() == Feed.Kind.MAVLINK || feed.kind() == Feed.Kind.STREAM;
    for (int i = 0; numbered && i < places.size(); i++) {
      byName.put(Integer.toString(i + 1), places.get(i));
    }
    places.forEach(place -> byName.put(place.id(), place));
  }

  void onReport(FeedReport report, long timeNs) {
    AircraftState state = stateOf(report.id(), timeNs);
    GeoPoint point = report.point();
    if (point == null) {
      state.onAttitude(report.attitude(), timeNs);
      return;
    }
    FeedResult.Outcome outcome = state.onPosition(report, point, timeNs);
    monitor.onClockRate(state.wrongClockRate());
    Place place = placeOf(state);
    if (outcome != FeedResult.Outcome.USED) {
      monitor.count(outcome, timeNs);
    } else if (!isWanted(Objects.requireNonNull(state.latest()).point())) {
      arriving.remove(state);
      Optional.ofNullable(place).ifPresent(leaving::add);
      monitor.count(FeedResult.Outcome.FILTERED, timeNs);
    } else {
      leaving.remove(place);
      if (place == null) {
        arriving.add(state);
      }
      boolean fits = place != null || arriving.size() <= places.size() - monitor.aircraft;
      if (!fits) {
        arriving.remove(state);
      }
      monitor.count(fits ? outcome : FeedResult.Outcome.NO_PLACE, timeNs);
    }
  }

  /**
   * Steers the nodes from a time on. It adds their new segments, by address, and the rows to save.
   */
  void update(long atNs, Map<Integer, List<Segment>> changes, StringBuilder rows) {
    for (Place place : places) {
      AircraftState state = place.aircraft();
      place.saveUntil(atNs, rows);
      if (state == null || !state.changed) {
        continue;
      }
      boolean stays = !leaving.contains(place);
      if (place.aircraft() == null) {
        // The report has come too late to extend the flight, so it starts the next one.
        if (stays) {
          arriving.add(state);
        }
      } else if (!stays || !steer(place, state, atNs, changes)) {
        place.cutAt(atNs);
        place.saveUntil(atNs, rows);
        changes.put(place.address, List.of());
      }
    }
    leaving.clear();
    arriving.removeIf(state -> admit(state, atNs, changes));
    monitor.aircraft = (int) places.stream().filter(place -> place.aircraft() != null).count();
  }

  /** Returns false if the aircraft has to wait, because its place has only just become free. */
  private boolean admit(AircraftState state, long atNs, Map<Integer, List<Segment>> changes) {
    Place place =
        Stream.of(byName.get(state.id), byLastAircraft.get(state.id))
            .filter(own -> own != null && own.aircraft() == null)
            .findFirst()
            .or(
                () ->
                    places.stream()
                        .filter(each -> each.aircraft() == null)
                        .min(Comparator.comparingLong(Place::freeSinceNs)))
            .orElse(null);
    if (place != null && !place.canBeTakenAt(atNs)) {
      return false;
    }
    if (place != null) {
      String earlier = place.lastAircraft();
      if (steer(place, state, atNs, changes)) {
        byLastAircraft.remove(earlier, place);
        byLastAircraft.put(state.id, place);
        monitor.arrivals++;
      }
    }
    return true;
  }

  /** Returns false if the aircraft has timed out by then, or is reckoned to have left the area. */
  private boolean steer(
      Place place, AircraftState state, long atNs, Map<Integer, List<Segment>> changes) {
    Observation latest = Objects.requireNonNull(state.latest());
    GeoBox area = feed.area();
    if (state.quietNs() <= atNs
        || (area != null && !area.contains(latest.reckon(atNs + Nanos.MILLISECOND, atNs)))) {
      return false;
    }
    changes.put(place.address, place.steer(state, latest, atNs));
    state.changed = false;
    state.jumped = false;
    return true;
  }

  private boolean isWanted(GeoPoint point) {
    GeoBox area = feed.area();
    return point.altM() >= feed.minAltM() && (area == null || area.contains(point));
  }

  private @Nullable Place placeOf(AircraftState state) {
    Place place = byLastAircraft.get(state.id);
    return place != null && state.equals(place.aircraft()) ? place : null;
  }

  private AircraftState stateOf(String id, long timeNs) {
    Known known = aircraft.get(id);
    Place place = byLastAircraft.get(id);
    AircraftState placed = place == null ? null : place.aircraft();
    AircraftState state =
        known != null ? known.state : placed != null ? placed : new AircraftState(id, feed);
    aircraft.putLast(id, new Known(state, timeNs));
    while (aircraft.size() > places.size() + MAX_OTHER_AIRCRAFT
        || timeNs - aircraft.firstEntry().getValue().heardNs > FORGET_AFTER_NS) {
      arriving.remove(aircraft.pollFirstEntry().getValue().state);
    }
    return state;
  }
}
