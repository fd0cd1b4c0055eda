package io.skymesh.tracks.recording;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The tracks that an import has read from its files.
 *
 * @param format the names of the files' formats, joined by "+"
 * @param columns which column of a table was read as which field; empty for other formats
 * @param startNs time 0 of the tracks, since 1970
 * @param snapshotNs the time of the last report if no aircraft reports twice, and otherwise 0
 * @param tracks in order of id
 * @param callSigns by id, where the files have them
 * @param flat whether positions were given as x and y
 * @param files the names of the input files that had tracks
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
    ImportDiagnostics diagnostics) {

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

  /** The tracks, delayed by some time. A negative delay cuts off whatever falls before time 0. */
  public List<Track> delayed(long byNs) {
    return tracks.stream()
        .map(
            track ->
                new Track(
                    track.id(),
                    track.flights().stream()
                        .map(
                            flight ->
                                WaypointLists.crop(
                                    WaypointLists.shift(flight, byNs), 0, Long.MAX_VALUE))
                        .filter(flight -> !flight.isEmpty())
                        .toList()))
        .filter(track -> !track.flights().isEmpty())
        .toList();
  }

  /**
   * Finds an aircraft by its id or else by its call sign, in any letter case. "nem 1" finds the id
   * 1.
   */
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
        format, columns, newStartNs, snapshotNs, newTracks, callSigns, flat, files, diagnostics);
  }
}
