package io.skymesh.api.tracks;

import io.skymesh.core.geo.GeoPoint;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Takes the reports that a {@link TrackFormat} reads. All the files of one import share a sink. */
public interface ReportSink {
  /**
   * The track of the aircraft with an id. The first call for an id creates the track.
   *
   * @throws BrokenRowException if the text is not valid as a node's id
   */
  TrackBuilder track(String id, TrackKind kind);

  /** The track of the aircraft with an id, or null if the aircraft has none yet. */
  @Nullable TrackBuilder findTrack(String id);

  /** A track without an id. It becomes part of the import only through {@link #addTrack}. */
  TrackBuilder newTrack(TrackKind kind);

  /**
   * Adds a finished track from {@link #newTrack}, under a name that need not be unique. If an
   * earlier track of that name ends before this one starts, the two are joined. Otherwise this
   * track is another aircraft's, and its id gets a number.
   */
  void addTrack(String name, TrackBuilder track);

  /** Counts a row that is skipped because it has no position. */
  void skipRowWithoutPosition();

  /** Tells the user of something that was left out or assumed. A repeated text is shown once. */
  void warn(String text);

  /**
   * The point that lies x metres east and y metres north of the user's origin.
   *
   * @param zM the height above {@link #defaultAltM}, or NaN for none
   * @throws BrokenRowException if the point is out of range
   */
  GeoPoint flatPoint(double xM, double yM, double zM);

  /**
   * Parses a date or a number into nanoseconds since 1970. The options {@code dates} and {@code
   * zone} apply, and a number's size decides between s, ms, us and ns.
   *
   * @throws BrokenRowException if the text is not a time
   */
  default long parseTimeNs(String text) {
    return parseTimeNs(text, Double.NaN, NumberParser.DecimalMark.POINT);
  }

  /** Does the same, where a number counts units of {@code unitS} seconds unless that is NaN. */
  long parseTimeNs(String text, double unitS, NumberParser.DecimalMark mark);

  /** The option {@code zone}: the time zone of times that do not state one. */
  ZoneId zone();

  /** The option {@code alt}: the altitude of aircraft that report none. */
  double defaultAltM();

  /** Whether {@link TrackBuilder#setVelocity} is of use, as it is for dead reckoning. */
  boolean needsVelocity();

  /**
   * Writes an option as this user has to give it, for advice in a message. The result is {@code
   * speed: 20m/s} for a scenario, and {@code --speed 20m/s} for the command line.
   */
  String formatOption(String key, String value);

  /** Names the format of the current file, if one reader serves several related formats. */
  void setFormatName(String name);

  /** Says which column was read as which field, for {@code skymesh tracks} to show. */
  void describeColumns(String description);
}
