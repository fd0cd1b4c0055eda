package io.skymesh.cli;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Vec3;
import io.skymesh.tracks.recording.ImportDiagnostics;
import io.skymesh.tracks.recording.Recording;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code skymesh tracks} prints.
 *
 * @param skipped the number of rows that were broken or had no position
 * @param cleaning the count for each {@link ImportDiagnostics.Kind}
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record TracksAnswer(
    String format,
    @Nullable String columns,
    int aircraft,
    long flights,
    long points,
    long skipped,
    String start,
    String end,
    Map<String, Long> cleaning,
    List<String> notes,
    List<String> firstIds,
    @JsonUnwrapped @Nullable Position position) {
  private static final int IDS_SHOWN = 10;

  /** Where one aircraft is. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Position(
      String id,
      String time,
      double lat,
      double lon,
      double altM,
      @Nullable Double x,
      @Nullable Double y) {
    static Position of(Recording recording, long timeNs, FlatFrame origin) {
      if (recording.tracks().size() > 1) {
        throw new BadInputException(
            Text.format(
                "--at needs --id, as there are %,d aircraft, such as %s",
                recording.tracks().size(), Text.quote(recording.tracks().getFirst().id())));
      }
      Track track = recording.tracks().getFirst();
      GeoPoint point = track.pointAt(timeNs);
      String time = date(recording.startNs() + timeNs);
      if (point == null) {
        List<Waypoint> nearest =
            Recording.reported(
                Collections.min(
                    track.flights(),
                    Comparator.comparingLong(
                        flight ->
                            Math.max(
                                flight.getFirst().timeNs() - timeNs,
                                timeNs - flight.getLast().timeNs()))));
        throw new BadInputException(
            Text.format(
                "%s is absent at %s; its nearest flight is from %s to %s",
                Text.quote(track.id()),
                shortTime(time),
                shortTime(date(recording.startNs() + nearest.getFirst().timeNs())),
                shortTime(date(recording.startNs() + nearest.getLast().timeNs()))));
      }
      Vec3 flat = recording.flat() ? origin.flatten(point) : null;
      return new Position(
          track.id(),
          time,
          round(point.latDeg(), 1e9),
          round(point.lonDeg(), 1e9),
          round(point.altM(), 1e4),
          flat == null ? null : round(flat.x(), 1e3),
          flat == null ? null : round(flat.y(), 1e3));
    }

    private static double round(double value, double perUnit) {
      return Math.round(value * perUnit) / perUnit;
    }

    String text() {
      return Text.format(
              "%s at %s: lat %.6f, lon %.6f, %.1f m", id, shortTime(time), lat, lon, altM)
          + (x == null || y == null ? "" : Text.format("; x %.3f m, y %.3f m", x, y))
          + "\n";
    }
  }

  static TracksAnswer of(Recording recording, @Nullable Position position) {
    List<List<Waypoint>> flights =
        recording.tracks().stream()
            .flatMap(track -> track.flights().stream())
            .map(Recording::reported)
            .toList();
    Map<String, Long> cleaning = new LinkedHashMap<>();
    for (ImportDiagnostics.Kind kind : ImportDiagnostics.Kind.values()) {
      cleaning.put(kind.name().toLowerCase(Locale.ROOT), recording.diagnostics().count(kind));
    }
    return new TracksAnswer(
        recording.format(),
        recording.columns().isEmpty() ? null : recording.columns(),
        recording.tracks().size(),
        flights.size(),
        flights.stream().mapToLong(List::size).sum(),
        recording.diagnostics().skipped(),
        date(
            recording.startNs()
                + flights.stream().mapToLong(flight -> flight.getFirst().timeNs()).min().orElse(0)),
        date(recording.startNs() + recording.endNs()),
        cleaning,
        recording.diagnostics().lines(),
        recording.tracks().stream().limit(IDS_SHOWN).map(Track::id).toList(),
        position);
  }

  private static String date(long epochNs) {
    return Instant.ofEpochSecond(0, epochNs).toString();
  }

  /**
   * Shows a time as seconds if it counts from the start of a model's run, and otherwise as a date.
   */
  private static String shortTime(String date) {
    long epochNs = Duration.between(Instant.EPOCH, Instant.parse(date)).toNanos();
    return epochNs < ReportValues.MIN_DATE_NS ? Text.seconds(epochNs) : date;
  }

  String text() {
    if (position != null) {
      return position.text();
    }
    return Text.format(
        "format    %s%naircraft  %,d (%s%s)%npoints    %,d in %s%nskipped   %s%ntime      %s to"
            + " %s%n",
        format + (columns == null ? "" : ", read as " + columns),
        aircraft,
        String.join(", ", firstIds),
        aircraft > IDS_SHOWN ? ", ..." : "",
        points,
        Text.count(flights, "flight"),
        Text.count(skipped, "row"),
        shortTime(start),
        shortTime(end));
  }
}
