package io.skymesh.tracks.files;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What some track files hold.
 *
 * @param columns how a table was read, as a column map; empty for other formats
 * @param startNs time 0 of the tracks, since 1970
 * @param snapshotNs the time of the last report, if the aircraft stand still for want of a second
 * @param tracks in order of id
 * @param callSigns by id, where the files have them
 * @param flat whether positions were x and y
 * @param files the names of the inputs that had tracks
 */
public record Recording(
    String format,
    String columns,
    long startNs,
    long snapshotNs,
    List<Track> tracks,
    Map<String, String> callSigns,
    boolean flat,
    List<String> files,
    Findings findings) {

  /** The waypoints of a flight, without the one that holds it still for ever. */
  public static List<Waypoint> reported(List<Waypoint> flight) {
    return flight.getLast().timeNs() == Track.FOREVER_NS
        ? flight.subList(0, flight.size() - 1)
        : flight;
  }

  /** The time of the last report. */
  public long endNs() {
    return snapshotNs
        + tracks.stream()
            .mapToLong(track -> reported(track.flights().getLast()).getLast().timeNs())
            .max()
            .orElse(0);
  }

  /** The tracks, later by some time. If that is negative, what falls before time 0 is cut off. */
  public List<Track> delayed(long byNs) {
    return tracks.stream()
        .map(
            track ->
                new Track(
                    track.id(),
                    track.flights().stream()
                        .map(flight -> Flights.crop(Flights.shift(flight, byNs), 0, Long.MAX_VALUE))
                        .filter(flight -> !flight.isEmpty())
                        .toList()))
        .filter(track -> !track.flights().isEmpty())
        .toList();
  }

  /** The aircraft with an id or else a call sign, in any letter case. "nem 1" finds 1. */
  public Track find(String name) {
    String bare = name.replaceFirst("(?i)^(nem|node|n)[ :_]*(?=\\d+$)", "");
    List<Predicate<Track>> tests =
        List.of(
            track -> track.id().equals(name),
            track -> track.id().equalsIgnoreCase(name),
            track -> name.equalsIgnoreCase(callSigns.get(track.id())),
            track -> track.id().equals(bare));
    for (Predicate<Track> test : tests) {
      List<Track> found = tracks.stream().filter(test).toList();
      if (found.size() == 1) {
        return found.getFirst();
      }
    }
    throw new BadInputException(
        Text.unknown("aircraft", name, tracks.stream().limit(50_000).map(Track::id).toList()));
  }

  public Recording with(long newStartNs, List<Track> newTracks) {
    return new Recording(
        format, columns, newStartNs, snapshotNs, newTracks, callSigns, flat, files, findings);
  }
}
