package io.skymesh.tracks.options;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Settings;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.Seeds;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.tracks.recording.WaypointLists;
import io.skymesh.tracks.time.TimeArgument;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The options that choose which aircraft and which reports an import keeps.
 *
 * @param sample how many aircraft to keep; 0 for all
 */
public record TrackFilter(
    @Nullable TimeArgument from,
    @Nullable TimeArgument to,
    @Nullable GeoBox area,
    double minAltM,
    boolean generalAviation,
    int sample,
    long seed) {
  /** Matches a call sign that is a registration, such as N123AB, GABCD, D-EABC or JA1234. */
  private static final Pattern REGISTRATION =
      Pattern.compile(
          "N[1-9][0-9A-Z]{0,4}|[A-Z]{5}|[A-Z0-9]{1,2}-[A-Z]{3,4}|(JA|HL|YV|RA|B)-?\\d[0-9A-Z]{3,4}",
          Pattern.CASE_INSENSITIVE);

  static TrackFilter of(Settings settings, long seed, ZoneId zone) {
    Function<ConfigValue, TimeArgument> time =
        value -> ImportKeys.parse(value, text -> TimeArgument.parse(text, zone));
    return new TrackFilter(
        settings.find(ImportKeys.FROM).map(time).orElse(null),
        settings.find(ImportKeys.TO).map(time).orElse(null),
        settings.find(ImportKeys.AREA).orElse(null),
        settings.find(ImportKeys.MIN_ALT).orElse(Double.NEGATIVE_INFINITY),
        settings.get(ImportKeys.GENERAL_AVIATION),
        settings.find(ImportKeys.SAMPLE).orElse(0),
        seed);
  }

  public boolean keepsCallSign(String callSign) {
    return generalAviation || !REGISTRATION.matcher(callSign).matches();
  }

  /** The parts of a flight whose reports are in the area and high enough. */
  public List<List<Waypoint>> keptParts(List<Waypoint> flight) {
    return area == null && minAltM < Track.MIN_ALT_M
        ? List.of(flight)
        : WaypointLists.runs(flight, this::keepsPoint);
  }

  private boolean keepsPoint(GeoPoint point) {
    return point.altM() >= minAltM && (area == null || area.contains(point));
  }

  /**
   * Draws the sample. The draw depends only on the seed and the ids, so a larger sample contains a
   * smaller one. Aircraft that are never present are drawn last.
   */
  public List<Track> drawSample(List<Track> tracks) {
    if (sample == 0) {
      return tracks;
    }
    return tracks.stream()
        .sorted(
            Comparator.comparing(Track::isNeverPresent)
                .thenComparingLong(track -> Seeds.key(seed, "sample", track.id())))
        .limit(sample)
        .sorted(Comparator.comparing(Track::id))
        .toList();
  }
}
