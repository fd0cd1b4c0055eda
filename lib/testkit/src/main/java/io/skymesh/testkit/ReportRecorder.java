package io.skymesh.testkit;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.geo.GeoPoint;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the positions and warnings that a format reports in a {@link TestImport}. It ignores what
 * only Skymesh's cleaning and its messages would use.
 */
final class ReportRecorder implements ReportSink {
  private final Map<String, TrackBuilder> tracks = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  Map<String, List<Waypoint>> reports() {
    Map<String, List<Waypoint>> reports = new LinkedHashMap<>();
    tracks.forEach(
        (id, track) ->
            reports.put(
                id,
                IntStream.range(0, track.size())
                    .mapToObj(i -> new Waypoint(track.timeNs(i), track.point(i)))
                    .toList()));
    return Collections.unmodifiableMap(reports);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public TrackBuilder track(String id, TrackKind kind) {
    String fault = Track.idFault(id);
    if (fault != null) {
      throw new BrokenRowException(fault);
    }
    return tracks.computeIfAbsent(id, _ -> new Reports());
  }

  @Override
  public @Nullable TrackBuilder findTrack(String id) {
    return tracks.get(id);
  }

  @Override
  public TrackBuilder newTrack(TrackKind kind) {
    return new Reports();
  }

  /** Tracks with one name are kept apart, as {@code name}, {@code name-2} and so on. */
  @Override
  public void addTrack(String name, TrackBuilder track) {
    String id = name;
    for (int number = 2; tracks.containsKey(id); number++) {
      id = name + "-" + number;
    }
    tracks.put(id, track);
  }

  @Override
  public void skipRowWithoutPosition() {}

  @Override
  public void warn(String text) {
    warnings.add(text);
  }

  @Override
  public GeoPoint flatPoint(double xM, double yM, double zM) {
    return ReportValues.checkPoint(
        FlatFrame.DEFAULT.place(
            ReportValues.checkFlat("x", xM),
            ReportValues.checkFlat("y", yM),
            Double.isNaN(zM) ? 0 : zM));
  }

  @Override
  public long parseTimeNs(String text, double unitS, NumberParser.DecimalMark mark) {
    try {
      Instant instant = Instant.parse(text);
      return ReportValues.epochNs(instant.getEpochSecond() + instant.getNano() / 1e9);
    } catch (DateTimeParseException _) {
      return ReportValues.epochNs(
          NumberParser.parse("the time", text, mark) * (Double.isNaN(unitS) ? 1 : unitS));
    }
  }

  @Override
  public ZoneId zone() {
    return ZoneOffset.UTC;
  }

  @Override
  public double defaultAltM() {
    return 0;
  }

  @Override
  public boolean needsVelocity() {
    return false;
  }

  @Override
  public String formatOption(String key, String value) {
    return key + ": " + value;
  }

  @Override
  public void setFormatName(String name) {}

  @Override
  public void describeColumns(String description) {}

  private static final class Reports implements TrackBuilder {
    private final List<Waypoint> waypoints = new ArrayList<>();

    @Override
    public void add(long timeNs, GeoPoint point) {
      if (timeNs < 0) {
        throw new BrokenRowException("the time is negative");
      }
      waypoints.add(new Waypoint(timeNs, ReportValues.checkPoint(point)));
    }

    @Override
    public void setVelocity(double headingDeg, double speedMps) {}

    @Override
    public void setCallSign(String callSign) {}

    @Override
    public void requireOneAircraft(String cause) {}

    @Override
    public void sortByTime() {
      waypoints.sort(Comparator.comparingLong(Waypoint::timeNs));
    }

    @Override
    public int size() {
      return waypoints.size();
    }

    @Override
    public long timeNs(int index) {
      return waypoints.get(index).timeNs();
    }

    @Override
    public GeoPoint point(int index) {
      return waypoints.get(index).point();
    }
  }
}
