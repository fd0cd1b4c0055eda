package io.skymesh.tracks.feed;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.NumberParser.DecimalMark;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.formats.delimited.DelimitedText;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.input.UnpackedFile;
import io.skymesh.tracks.input.Unpacker;
import io.skymesh.tracks.recording.ImportDiagnostics;
import io.skymesh.tracks.recording.PlainWriter;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The file of the trajectories that a run has made of its feeds. A row starts a segment, which has
 * the row's attitude and ends at the node's next row. A row with {@code last} set ends a flight.
 */
public final class LiveTracks {
  public static final String HEADER =
      "id,time,lat,lon,alt_m,heading_deg,pitch_deg,roll_deg,reported_as,last";

  private static final List<String> COLUMNS = List.of(HEADER.split(",", -1));
  private static final int LAST = COLUMNS.size() - 1;
  private static final int MAX_SEGMENTS = 10_000_000;
  private static final int MAX_OTHER_IDS = 20_000;
  private static final double MAX_TIME_S = 1e9;

  private final long untilNs;
  private final Map<String, String> idsByCell = new HashMap<>();
  private final Map<String, List<Segment>> segments = new HashMap<>();
  private final Map<String, Row> latest = new HashMap<>();
  private final Set<String> otherIds = new LinkedHashSet<>();
  private int count;
  private boolean cutShort;

  private record Row(long timeNs, GeoPoint point, Attitude.Angles angles, boolean last) {}

  private LiveTracks(List<String> ids, long untilNs) {
    this.untilNs = untilNs;
    ids.forEach(id -> idsByCell.put(DelimitedText.split(Text.csvCell(id), ',').getFirst(), id));
  }

  /** The row at the start of a segment, or at its end if that is the end of a flight. */
  public static String row(String id, String aircraft, Segment segment, boolean last) {
    GeoPoint point = last ? segment.to() : segment.from();
    Attitude.Angles angles = Objects.requireNonNull(segment.angles());
    return String.join(
        ",",
        Text.csvCell(id),
        PlainWriter.decimal(last ? segment.endNs() : segment.startNs(), 9),
        PlainWriter.position(point),
        degrees(angles.headingDeg()),
        degrees(angles.pitchDeg()),
        degrees(angles.rollDeg()),
        Text.csvCell(aircraft),
        last ? "1\n" : "0\n");
  }

  /** Reads the segments of some nodes that start before a time. A node without any is left out. */
  public static LiveTracks read(InputFile input, List<String> ids, long untilNs) {
    LiveTracks tracks = new LiveTracks(ids, untilNs);
    Unpacker.unpack(
        input,
        _ -> {},
        (name, content, _) ->
            tracks.read(
                new UnpackedFile(
                    name, tracks.untilCut(content), false, new ImportDiagnostics(true))));
    return tracks;
  }

  public Map<String, List<Segment>> segments() {
    return segments;
  }

  /** The first ids in the file that were not asked for. */
  public Set<String> otherIds() {
    return otherIds;
  }

  /** Whether the compressed data ended early, as it does if its run was killed. */
  public boolean isCutShort() {
    return cutShort;
  }

  private InputStream untilCut(InputStream content) {
    return new FilterInputStream(content) {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        try {
          return cutShort ? -1 : super.read(into, offset, length);
        } catch (EOFException _) {
          cutShort = true;
          return -1;
        }
      }
    };
  }

  private void read(UnpackedFile file) throws IOException {
    char delimiter = DelimitedText.guessDelimiter(file.firstLines(), COLUMNS.size());
    if (file.firstLines().isEmpty()
        || !DelimitedText.split(file.firstLines().getFirst(), delimiter).equals(COLUMNS)) {
      throw new BadInputException(
          file.name() + ": expected the live tracks of a run, whose header is " + HEADER);
    }
    file.forEachLine(line -> add(DelimitedText.split(line, delimiter)));
  }

  private void add(List<String> cells) {
    if (cells.equals(COLUMNS) || cells.stream().allMatch(String::isEmpty)) {
      return;
    }
    if (cells.size() != COLUMNS.size() || !cells.get(LAST).matches("[01]")) {
      if (cutShort) {
        return;
      }
      throw new BrokenRowException(
          "expected " + COLUMNS.size() + " cells, of which the last is 0 or 1");
    }
    String id = idsByCell.get(cells.getFirst());
    if (id != null) {
      add(id, parse(cells));
    } else if (otherIds.size() < MAX_OTHER_IDS && Track.idFault(cells.getFirst()) == null) {
      otherIds.add(cells.getFirst());
    }
  }

  private void add(String id, Row row) {
    Row before = latest.put(id, row);
    if (before != null && row.timeNs <= before.timeNs) {
      throw new BrokenRowException("the time is not after that of the node's row before");
    }
    if (before != null && !before.last && before.timeNs < untilNs) {
      if (++count > MAX_SEGMENTS) {
        throw new BadInputException(
            Text.format("over the limit of %,d rows; end the run earlier", MAX_SEGMENTS));
      }
      segments
          .computeIfAbsent(id, _ -> new ArrayList<>())
          .add(new Segment(before.timeNs, row.timeNs, before.point, row.point, before.angles));
    }
  }

  private static Row parse(List<String> cells) {
    double[] numbers = new double[LAST - 1];
    for (int i = 1; i < numbers.length; i++) {
      // The file is written without separators of thousands, so a comma is a spreadsheet's point.
      String cell = cells.get(i);
      DecimalMark mark = cell.contains(",") ? DecimalMark.COMMA : DecimalMark.POINT;
      numbers[i] = NumberParser.parse(COLUMNS.get(i), cell, mark);
    }
    if (!(numbers[1] >= 0 && numbers[1] <= MAX_TIME_S)) {
      throw new BrokenRowException("the time " + Text.quote(cells.get(1)) + " is not within a run");
    }
    return new Row(
        Nanos.ofSeconds(numbers[1]),
        ReportValues.point(numbers[2], numbers[3], numbers[4]),
        FeedReport.checkAngles(new Attitude.Angles(numbers[5], numbers[6], numbers[7])),
        cells.get(LAST).equals("1"));
  }

  private static String degrees(double angleDeg) {
    return PlainWriter.decimal(Math.round(angleDeg * 100), 2);
  }
}
