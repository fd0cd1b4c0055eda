package io.skymesh.tracks.recording;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.geo.GeoPoint;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** Cuts and joins lists of waypoints without copying them. */
public final class WaypointLists {

  private WaypointLists() {}

  public static List<Waypoint> view(int size, IntFunction<Waypoint> waypoints) {
    return new View(size, waypoints);
  }

  public static List<Waypoint> join(List<Waypoint> first, List<Waypoint> second) {
    int split = first.size();
    return second.isEmpty()
        ? first
        : view(split + second.size(), i -> i < split ? first.get(i) : second.get(i - split));
  }

  public static List<Waypoint> shift(List<Waypoint> flight, long byNs) {
    return byNs == 0
        ? flight
        : view(
            flight.size(),
            i -> {
              Waypoint waypoint = flight.get(i);
              return waypoint.timeNs() == Track.FOREVER_NS
                  ? waypoint
                  : new Waypoint(waypoint.timeNs() + byNs, waypoint.point());
            });
  }

  /**
   * The part of a flight between two times, which may be empty. Where a time cuts a leg, a waypoint
   * is interpolated.
   */
  public static List<Waypoint> crop(List<Waypoint> flight, long fromNs, long toNs) {
    int start = firstIndexFrom(flight, fromNs);
    int end = toNs == Long.MAX_VALUE ? flight.size() : firstIndexFrom(flight, toNs + 1);
    if (start == flight.size() || end == 0) {
      return List.of();
    }
    List<Waypoint> part = flight.subList(start, end);
    if (start > 0 && flight.get(start).timeNs() > fromNs) {
      part = join(List.of(flight.get(start - 1).towards(flight.get(start), fromNs)), part);
    }
    if (end < flight.size() && part.getLast().timeNs() < toNs) {
      part = join(part, List.of(flight.get(end - 1).towards(flight.get(end), toNs)));
    }
    return part;
  }

  private static int firstIndexFrom(List<Waypoint> flight, long timeNs) {
    int found =
        Collections.binarySearch(
            flight,
            new Waypoint(timeNs, flight.getFirst().point()),
            Comparator.comparingLong(Waypoint::timeNs));
    return found >= 0 ? found : -found - 1;
  }

  /** The unbroken runs of waypoints that pass a test. */
  public static List<List<Waypoint>> runs(List<Waypoint> flight, Predicate<GeoPoint> test) {
    List<List<Waypoint>> runs = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= flight.size(); i++) {
      if (i == flight.size() || !test.test(flight.get(i).point())) {
        if (i > start) {
          runs.add(flight.subList(start, i));
        }
        start = i + 1;
      }
    }
    return runs;
  }

  private static final class View extends AbstractList<Waypoint> implements RandomAccess {
    private final int size;
    private final IntFunction<Waypoint> waypoints;

    View(int size, IntFunction<Waypoint> waypoints) {
      this.size = size;
      this.waypoints = waypoints;
    }

    @Override
    public Waypoint get(int index) {
      return waypoints.apply(Objects.checkIndex(index, size));
    }

    @Override
    public int size() {
      return size;
    }
  }
}
