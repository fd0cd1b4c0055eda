package io.skymesh.tracks.files;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.text.DecodingReader;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads track files of any format, cleans them and filters them. */
public final class FlightData {
  /** Single reports that are no further apart in time are one picture of the sky. */
  private static final long SNAPSHOT_NS = 15 * Nanos.MINUTE;

  private final ImportOptions options;
  private final Reports reports;
  private final Findings findings;
  private final Set<String> formats = new TreeSet<>();
  private final Set<String> files = new LinkedHashSet<>();
  private long readBytes;

  private FlightData(ImportOptions options, Calendar.@Nullable Order dates) {
    this.options = options;
    reports = new Reports(options, dates);
    findings = reports.findings();
  }

  /**
   * Reads them as one recording.
   *
   * @param progress is told now and then what share has been read
   * @throws BadInputException naming the file, the cause and, if there is one, the cure
   */
  public static Recording read(List<Input> inputs, ImportOptions options, DoubleConsumer progress) {
    try {
      return new FlightData(options, options.dates()).readAll(inputs, progress);
    } catch (Calendar.DayFirst _) {
      if (inputs.stream().anyMatch(input -> input.bytes() == 0 && !input.optional())) {
        throw new BadInputException(
            inputs.getFirst().name()
                + ": has dates with the day first, and cannot be read again; give "
                + options.hint("dates", "dmy"));
      }
      return new FlightData(options, Calendar.Order.DMY).readAll(inputs, progress);
    }
  }

  private Recording readAll(List<Input> inputs, DoubleConsumer progress) {
    long allBytes = inputs.stream().mapToLong(Input::bytes).sum();
    for (Input input : inputs) {
      Unpacker.unpack(
          input,
          bytes -> {
            readBytes += bytes;
            progress.accept((double) readBytes / Math.max(allBytes, readBytes + 1));
          },
          (name, content, optional) -> readFile(input, name, content, optional));
    }
    String name =
        Text.printable(inputs.getFirst().name())
            + (inputs.size() > 1 ? " and the other files" : "");
    String date = reports.calendar().ambiguous();
    if (date != null) {
      throw new BadInputException(
          name
              + ": the date "
              + date
              + " may have the day or the month first, and no other shows which; give "
              + options.hint("dates", "dmy")
              + " or "
              + options.hint("dates", "mdy"));
    }
    reports.byId().values().removeIf(series -> series.size() == 0);
    if (reports.byId().isEmpty()) {
      throw new BadInputException(
          name + ": has no position reports" + (formats.isEmpty() ? " in a known format" : ""));
    }
    Recording recording = assemble(name);
    if (recording.tracks().isEmpty()) {
      throw new BadInputException(
          Text.format("%s: the filters leave none of %,d aircraft", name, reports.byId().size()));
    }
    return recording;
  }

  private void readFile(Input input, String name, InputStream content, boolean optional)
      throws IOException {
    Source source;
    try {
      source = new Source(name, content, findings);
    } catch (DecodingReader.NotTextException e) {
      passOver(name, optional, "not a text file, nor gzip or zip");
      return;
    }
    Format format = source.head().isBlank() ? null : Format.read(source, reports);
    if (format == null) {
      passOver(
          name,
          optional,
          source.head().isBlank()
              ? "has no position reports"
              : "not a known format of tracks"
                  + (optional
                      ? ""
                      : "; if it is a table without a known header, say which column is which, as"
                          + " in "
                          + options.hint("columns", "id=1,time=2,lat=3,lon=4,alt=5:ft")));
      return;
    }
    findings.endFile();
    formats.add(format.label());
    files.add(input.name());
  }

  private void passOver(String name, boolean optional, String cause) {
    if (!optional) {
      throw new BadInputException(Text.printable(name + ": " + cause));
    }
    findings.note(name + " was passed over: " + cause);
  }

  private Recording assemble(String name) {
    Map<String, Series> all = new TreeMap<>(reports.byId());
    Cleaner cleaner = new Cleaner(options, findings);
    all.forEach(cleaner::clean);
    noteLikelyFeet(all.values());
    long firstNs =
        all.values().stream()
            .mapToLong(series -> series.kind == Series.Kind.MODEL ? 0 : series.timeNs(0))
            .min()
            .orElseThrow();
    long lastNs =
        all.values().stream()
            .mapToLong(series -> series.timeNs(series.size() - 1))
            .max()
            .orElseThrow();
    boolean snapshot =
        options.reckonNs() == 0
            && lastNs - firstNs <= SNAPSHOT_NS
            && all.values().stream()
                .allMatch(series -> series.size() == 1 && series.kind != Series.Kind.MODEL);
    if (snapshot && lastNs > firstNs) {
      findings.note(
          "no aircraft reports twice, so all stand still from the first report on; "
              + options.hint("reckon", "10min")
              + " would fly them on");
    }
    if (firstNs < PlainWriter.FIRST_DATE_NS && lastNs - firstNs > 5 * PlainWriter.FIRST_DATE_NS) {
      findings.note("some times count from 0 and others are dates, so they lie decades apart");
    }
    Selection selection = options.selection();
    long fromNs = selection.from() == null ? 0 : selection.from().after(firstNs);
    long toNs = selection.to() == null ? Long.MAX_VALUE : selection.to().after(firstNs);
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
                      .map(flight -> Flights.crop(flight, fromNs, toNs))
                      .filter(flight -> !flight.isEmpty())
                      .flatMap(flight -> selection.parts(flight).stream())
                      .map(flight -> Flights.shift(flight, -fromNs))
                      .toList();
          if (!flights.isEmpty() && selection.admits(series.callSign())) {
            tracks.add(new Track(options.prefix() + id, flights));
            callSigns.put(options.prefix() + id, series.callSign());
          }
        });
    List<Track> drawn = selection.draw(tracks);
    noteSparseness(drawn);
    findings.add(Findings.Kind.FILTERED, all.size() - drawn.size());
    return new Recording(
        String.join("+", formats),
        reports.columns(),
        firstNs + fromNs,
        snapshot ? Math.max(0, Math.min(toNs, lastNs - firstNs) - fromNs) : 0,
        drawn,
        callSigns,
        reports.isFlat(),
        List.copyOf(files),
        findings);
  }

  private void noteLikelyFeet(Collection<Series> all) {
    long high = 0;
    long count = 0;
    for (Series series : all) {
      count += series.size();
      high +=
          IntStream.range(0, series.size())
              .filter(i -> series.altM(i) > 22_000 && series.altM(i) < 52_000)
              .count();
    }
    if (high * 4 > count) {
      findings.note(
          "many altitudes are between 22 and 52 km, where few aircraft fly; are they feet that were"
              + " read as metres?");
    }
  }

  private void noteSparseness(List<Track> tracks) {
    long split =
        tracks.stream()
            .filter(track -> track.flights().size() > 1 && track.isNeverPresent())
            .count();
    if (split > 0) {
      findings.note(
          Text.count(split, "id")
              + " never present, as every gap between their reports ends a flight; see "
              + options.hint("gap", "10min"));
    }
  }
}
