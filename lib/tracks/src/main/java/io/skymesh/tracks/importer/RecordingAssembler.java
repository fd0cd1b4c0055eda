package io.skymesh.tracks.importer;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.cleaning.ReportSeries;
import io.skymesh.tracks.cleaning.TrackCleaner;
import io.skymesh.tracks.options.ImportOptions;
import io.skymesh.tracks.options.TrackFilter;
import io.skymesh.tracks.recording.ImportDiagnostics;
import io.skymesh.tracks.recording.Recording;
import io.skymesh.tracks.recording.WaypointLists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Cleans and filters the collected reports, and makes a recording of them. */
final class RecordingAssembler {
  /** If each aircraft reports once, and all do so within this time, the reports are a snapshot. */
  private static final long MAX_SNAPSHOT_NS = 15 * Nanos.MINUTE;

  private final ImportOptions options;
  private final ReportCollector reports;
  private final ImportDiagnostics diagnostics;

  RecordingAssembler(ImportOptions options, ReportCollector reports) {
    this.options = options;
    this.reports = reports;
    diagnostics = reports.diagnostics();
  }

  Recording assemble(String name, String formats, List<String> files) {
    Map<String, ReportSeries> all = new TreeMap<>(reports.byId());
    TrackCleaner cleaner = new TrackCleaner(options, diagnostics);
    all.forEach(cleaner::clean);
    warnOfLikelyFeet(all.values());
    long firstNs =
        all.values().stream()
            .mapToLong(series -> series.kind() == TrackKind.MODEL ? 0 : series.timeNs(0))
            .min()
            .orElseThrow();
    long lastNs =
        all.values().stream()
            .mapToLong(series -> series.timeNs(series.size() - 1))
            .max()
            .orElseThrow();
    boolean snapshot =
        options.reckonNs() == 0
            && lastNs - firstNs <= MAX_SNAPSHOT_NS
            && all.values().stream()
                .allMatch(series -> series.size() == 1 && series.kind() != TrackKind.MODEL);
    if (snapshot && lastNs > firstNs) {
      diagnostics.note(
          "no aircraft reports twice, so all stand still from the first report on; "
              + options.formatOption("reckon", "10min")
              + " would fly them on");
    }
    if (firstNs < ReportValues.MIN_DATE_NS && lastNs - firstNs > 5 * ReportValues.MIN_DATE_NS) {
      diagnostics.note("some times count from 0 and others are dates, so they lie decades apart");
    }
    TrackFilter filter = options.filter();
    long fromNs = filter.from() == null ? 0 : filter.from().sinceNs(firstNs);
    long toNs = filter.to() == null ? Long.MAX_VALUE : filter.to().sinceNs(firstNs);
    if (toNs < fromNs) {
      throw new BadInputException(name + ": the time window ends before it starts");
    }
    List<Track> tracks = new ArrayList<>();
    Map<String, String> callSigns = new HashMap<>();
    all.forEach(
        (id, series) -> {
          List<List<Waypoint>> flights =
              (snapshot
                      ? Track.still(id, series.point(0)).flights()
                      : cleaner.flights(series, firstNs))
                  .stream()
                      .map(flight -> WaypointLists.crop(flight, fromNs, toNs))
                      .filter(flight -> !flight.isEmpty())
                      .flatMap(flight -> filter.keptParts(flight).stream())
                      .map(flight -> WaypointLists.shift(flight, -fromNs))
                      .toList();
          if (!flights.isEmpty() && filter.keepsCallSign(series.callSign())) {
            tracks.add(new Track(options.prefix() + id, flights));
            callSigns.put(options.prefix() + id, series.callSign());
          }
        });
    List<Track> sampled = filter.drawSample(tracks);
    warnOfLongGaps(sampled);
    diagnostics.add(ImportDiagnostics.Kind.FILTERED, all.size() - sampled.size());
    return new Recording(
        formats,
        reports.columns(),
        firstNs + fromNs,
        snapshot ? Math.max(0, Math.min(toNs, lastNs - firstNs) - fromNs) : 0,
        sampled,
        callSigns,
        reports.isFlat(),
        files,
        diagnostics);
  }

  private void warnOfLikelyFeet(Collection<ReportSeries> all) {
    long high = 0;
    long count = 0;
    for (ReportSeries series : all) {
      count += series.size();
      high +=
          IntStream.range(0, series.size())
              .filter(i -> series.altM(i) > 22_000 && series.altM(i) < 52_000)
              .count();
    }
    if (high * 4 > count) {
      diagnostics.note(
          "many altitudes are between 22 and 52 km, where few aircraft fly; are they feet that were"
              + " read as metres?");
    }
  }

  private void warnOfLongGaps(List<Track> tracks) {
    long split =
        tracks.stream()
            .filter(track -> track.flights().size() > 1 && track.isNeverPresent())
            .count();
    if (split > 0) {
      diagnostics.note(
          Text.count(split, "id")
              + " never present, as every gap between their reports ends a flight; see "
              + options.formatOption("gap", "10min"));
    }
  }
}
