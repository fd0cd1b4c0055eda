package io.skymesh.tracks.importer;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.tracks.cleaning.ReportSeries;
import io.skymesh.tracks.options.ImportOptions;
import io.skymesh.tracks.recording.ImportDiagnostics;
import io.skymesh.tracks.time.DateParser;
import io.skymesh.tracks.time.TimeParser;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the reports of all the files of one import, by aircraft. */
final class ReportCollector implements ReportSink {
  private static final int MAX_AIRCRAFT = 1_000_000;

  private final ImportOptions options;
  private final ImportDiagnostics diagnostics;
  private final DateParser dateParser;
  private final TimeParser timeParser;
  private final Map<String, ReportSeries> byId = new HashMap<>();
  private final Map<String, Integer> duplicatesByName = new HashMap<>();
  private final Map<String, Long> endsNs = new HashMap<>();
  private String columns = "";
  private String formatName = "";
  private boolean flat;

  ReportCollector(ImportOptions options, DateParser.@Nullable Order dates) {
    this.options = options;
    diagnostics = new ImportDiagnostics(options.strict());
    dateParser = new DateParser(options.zone(), dates, options.dates() != null);
    timeParser = new TimeParser(dateParser);
  }

  @Override
  public GeoPoint flatPoint(double xM, double yM, double zM) {
    flat = true;
    GeoPoint point =
        options
            .origin()
            .place(
                ReportValues.checkFlat("x", xM),
                ReportValues.checkFlat("y", yM),
                options.altM() + (Double.isNaN(zM) ? 0 : zM));
    return ReportValues.checkPoint(point);
  }

  @Override
  public TrackBuilder track(String id, TrackKind kind) {
    ReportSeries series = byId.get(id);
    if (series == null) {
      String fault = Track.idFault(id);
      if (fault != null) {
        throw new BrokenRowException(fault);
      }
      series = new ReportSeries(kind, diagnostics);
      put(id, series);
    }
    return series;
  }

  @Override
  public @Nullable TrackBuilder findTrack(String id) {
    return byId.get(id);
  }

  @Override
  public TrackBuilder newTrack(TrackKind kind) {
    return new ReportSeries(kind, diagnostics);
  }

  @Override
  public void addTrack(String name, TrackBuilder builder) {
    if (!(builder instanceof ReportSeries track)) {
      throw new IllegalArgumentException("the track was not made by newTrack");
    }
    if (track.size() == 0) {
      return;
    }
    String id = ReportValues.toId(name);
    ReportSeries earlier = byId.get(id);
    LongSummaryStatistics span = track.timeRange();
    if (earlier != null
        && track.kind() != TrackKind.MODEL
        && endsNs.getOrDefault(id, Long.MAX_VALUE) <= span.getMin()) {
      for (int i = 0; i < track.size(); i++) {
        earlier.add(track.timeNs(i), track.point(i));
        if (options.reckonNs() > 0) {
          earlier.setVelocity(track.headingDeg(i), track.speedMps(i));
        }
      }
      diagnostics.note(
          "tracks named "
              + Text.quote(id)
              + " follow each other in time, and are taken for one aircraft");
    } else {
      for (String taken = id; byId.containsKey(id); ) {
        id = taken + "-" + (duplicatesByName.merge(taken, 1, Integer::sum) + 1);
      }
      track.setCallSign(track.callSign().isEmpty() ? name : track.callSign());
      put(id, track);
    }
    endsNs.put(id, span.getMax());
  }

  private void put(String id, ReportSeries series) {
    if (byId.size() == MAX_AIRCRAFT) {
      throw new BadInputException(Text.format("over the limit of %,d aircraft", MAX_AIRCRAFT));
    }
    byId.put(id, series);
  }

  @Override
  public void skipRowWithoutPosition() {
    diagnostics.add(ImportDiagnostics.Kind.WITHOUT_POSITION, 1);
  }

  @Override
  public void warn(String text) {
    diagnostics.note(text);
  }

  @Override
  public long parseTimeNs(String text, double unitS, NumberParser.DecimalMark mark) {
    return timeParser.epochNs(text, unitS, mark);
  }

  @Override
  public ZoneId zone() {
    return options.zone();
  }

  @Override
  public double defaultAltM() {
    return options.altM();
  }

  @Override
  public boolean needsVelocity() {
    return options.reckonNs() > 0;
  }

  @Override
  public String formatOption(String key, String value) {
    return options.formatOption(key, value);
  }

  @Override
  public void setFormatName(String name) {
    formatName = name;
  }

  /** The name of the current file's format. */
  String formatName() {
    return formatName;
  }

  @Override
  public void describeColumns(String map) {
    columns = columns.isEmpty() ? map : columns;
  }

  String columns() {
    return columns;
  }

  boolean isFlat() {
    return flat;
  }

  Map<String, ReportSeries> byId() {
    return byId;
  }

  ImportDiagnostics diagnostics() {
    return diagnostics;
  }

  DateParser dateParser() {
    return dateParser;
  }
}
