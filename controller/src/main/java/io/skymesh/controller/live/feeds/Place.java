package io.skymesh.controller.live.feeds;

import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Feed;
import io.skymesh.tracks.feed.LiveTracks;
import io.skymesh.tracks.options.GeoBox;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One node of a feed, with the recent and the planned flight of the aircraft that has it.
 *
 * <pre>
 *  flown, and final | merges into the new course | reckoned on, level |  absent
 * ------------------+----------------------------+--------------------+
 *                update                                       last report + timeout
 * </pre>
 *
 * <p>Each update replaces only what lies ahead, so the node has a position even if no update comes.
 */
final class Place {
  /**
   * A node is absent for at least this long between two flights, so that its router starts anew.
   */
  private static final long MIN_ABSENCE_NS = Nanos.SECOND;

  private static final long MIN_MERGE_NS = 200 * Nanos.MILLISECOND;
  private static final long MAX_MERGE_NS = 3 * Nanos.SECOND;

  final int address;

  private final String id;
  private final Feed feed;
  private final List<Segment> segments = new ArrayList<>();
  private @Nullable AircraftState aircraft;
  private String lastAircraft = "";
  private long freeSinceNs = Long.MIN_VALUE / 2;
  private long savedUntilNs;

  Place(NodeSpec node, Feed feed) {
    address = node.address();
    id = node.id();
    this.feed = feed;
  }

  String id() {
    return id;
  }

  /** Null while the place is free. */
  @Nullable AircraftState aircraft() {
    return aircraft;
  }

  /** The id of the aircraft that has or last had the place, or an empty text. */
  String lastAircraft() {
    return lastAircraft;
  }

  long freeSinceNs() {
    return freeSinceNs;
  }

  boolean canBeTakenAt(long timeNs) {
    return aircraft == null && timeNs >= freeSinceNs + MIN_ABSENCE_NS;
  }

  List<Segment> segments() {
    return segments;
  }

  /** Has the node follow an aircraft from a time on, which must be before it goes quiet. */
  List<Segment> steer(AircraftState followed, Observation latest, long atNs) {
    GeoPoint start = aircraft == null ? null : cutAt(atNs);
    aircraft = followed;
    lastAircraft = followed.id;
    long endNs = leavesAreaNs(latest, atNs, followed.quietNs());
    long mergedNs =
        Math.min(atNs + Math.clamp(followed.intervalNs * 3 / 2, MIN_MERGE_NS, MAX_MERGE_NS), endNs);
    GeoPoint merged = latest.reckon(mergedNs, mergedNs);
    Attitude.Angles angles = followed.attitude.angles();
    int first = segments.size();
    long fromNs = atNs;
    if (start == null) {
      start = latest.reckon(atNs, atNs);
    } else if (followed.jumped
        || start.fix().distanceM(merged.fix())
            > feed.maxSpeedMps() * Nanos.toSeconds(mergedNs - atNs)) {
      segments.add(new Segment(atNs, ++fromNs, start, latest.reckon(atNs, atNs), angles));
      start = segments.getLast().to();
    }
    segments.add(new Segment(fromNs, mergedNs, start, merged, angles));
    // A climb goes on until the next report is overdue.
    long levelNs =
        latest.velocity().climbMps() == 0
            ? mergedNs
            : Math.clamp(atNs + followed.intervalNs * 3 / 2, mergedNs, endNs);
    for (long untilNs : new long[] {levelNs, endNs}) {
      Segment last = segments.getLast();
      if (untilNs > last.endNs()) {
        segments.add(
            new Segment(last.endNs(), untilNs, last.to(), latest.reckon(untilNs, levelNs), angles));
      }
    }
    return List.copyOf(segments.subList(first, segments.size()));
  }

  /** Ends the flight at a time within it, and returns where the node is then. */
  GeoPoint cutAt(long timeNs) {
    while (segments.getLast().startNs() >= timeNs) {
      segments.removeLast();
    }
    segments.add(segments.removeLast().until(timeNs));
    return segments.getLast().to();
  }

  /**
   * Writes the rows that no update can change any more, and frees the place if its flight has ended
   * by then.
   */
  void saveUntil(long timeNs, StringBuilder rows) {
    if (aircraft == null) {
      return;
    }
    for (Segment segment : segments) {
      if (segment.startNs() >= savedUntilNs && segment.startNs() < timeNs) {
        rows.append(LiveTracks.row(id, lastAircraft, segment, false));
      }
    }
    savedUntilNs = timeNs;
    if (segments.getLast().endNs() <= timeNs) {
      rows.append(LiveTracks.row(id, lastAircraft, segments.getLast(), true));
      freeSinceNs = segments.getLast().endNs();
      aircraft = null;
    }
  }

  /** The last segment stays, as the sign that the node has been present. */
  void forgetBefore(long timeNs) {
    int old = 0;
    while (old < segments.size() - 1 && segments.get(old).endNs() < timeNs) {
      old++;
    }
    segments.subList(0, old).clear();
  }

  /** Only the terrain under the area has been loaded, so a flight ends at its edge. */
  private long leavesAreaNs(Observation latest, long fromNs, long untilNs) {
    GeoBox area = feed.area();
    if (area == null || area.contains(latest.reckon(untilNs, untilNs))) {
      return untilNs;
    }
    long insideNs = fromNs + Nanos.MILLISECOND;
    long outsideNs = untilNs;
    while (outsideNs - insideNs > Nanos.MILLISECOND) {
      long middleNs = (insideNs + outsideNs) / 2;
      if (area.contains(latest.reckon(middleNs, middleNs))) {
        insideNs = middleNs;
      } else {
        outsideNs = middleNs;
      }
    }
    return insideNs;
  }
}
