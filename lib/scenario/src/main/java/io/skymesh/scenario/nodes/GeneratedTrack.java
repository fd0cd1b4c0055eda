package io.skymesh.scenario.nodes;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.mobility.WaypointSink;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Collects one node's waypoints from a mobility model, and refuses those that a run cannot use. */
final class GeneratedTrack implements WaypointSink {
  private final String id;
  private final Function<String, BadInputException> modelFault;
  private final Runnable onWaypoint;
  private final List<List<Waypoint>> flights = new ArrayList<>();
  private List<Waypoint> flight = new ArrayList<>();
  private long lastNs = -1;

  GeneratedTrack(String id, Function<String, BadInputException> modelFault, Runnable onWaypoint) {
    this.id = id;
    this.modelFault = modelFault;
    this.onWaypoint = onWaypoint;
  }

  @Override
  public void add(long timeNs, GeoPoint point) {
    onWaypoint.run();
    if (timeNs <= lastNs) {
      throw fault(
          "a waypoint at "
              + Text.seconds(timeNs)
              + (timeNs < 0
                  ? ", which is before the start"
                  : ", which is not after the one at " + Text.seconds(lastNs)));
    }
    // Each comparison is false for NaN, so NaN is refused too.
    if (!(Math.abs(point.latDeg()) <= 90
        && Math.abs(point.lonDeg()) <= 360
        && point.altM() >= Track.MIN_ALT_M
        && point.altM() <= Track.MAX_ALT_M)) {
      throw fault(
          Text.format(
              "an impossible position at %s: lat %s, lon %s, alt %s m",
              Text.seconds(timeNs), point.latDeg(), point.lonDeg(), point.altM()));
    }
    flight.add(new Waypoint(timeNs, point));
    lastNs = timeNs;
  }

  @Override
  public void endFlight() {
    if (flight.size() == 1) {
      throw fault("a flight of one waypoint, but a flight needs two");
    }
    if (!flight.isEmpty()) {
      flights.add(flight);
      flight = new ArrayList<>();
    }
  }

  Track finish() {
    endFlight();
    if (flights.isEmpty()) {
      throw fault("no waypoints");
    }
    return new Track(id, flights);
  }

  private BadInputException fault(String what) {
    return modelFault.apply("gave the node " + Text.quote(id) + " " + what);
  }
}
