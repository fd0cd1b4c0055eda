package io.skymesh.tracks.files;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The formats, and how each is told by its content. */
enum Format {
  PLAIN,
  CSV,
  TRACKTABLE,
  TRAJ,
  OPENSKY_CSV,
  OPENSKY_JSON,
  FR24,
  READSB_TRACE,
  READSB_AIRCRAFT,
  SBS,
  GPX,
  KML,
  NS2,
  BONNMOTION,
  EEL,
  QGC_PLAN,
  QGC_WPL;

  private static final Pattern JSON = Pattern.compile("\\s*+(\\[\\s*+)?\\{\\s*+\"");
  private static final Pattern XML_ROOT =
      Pattern.compile("<(?:\\w{1,20}:)?(gpx|kml)[\\s>]", Pattern.CASE_INSENSITIVE);

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static Format parse(String text) {
    List<String> labels = Stream.of(values()).map(Format::label).toList();
    String label =
        text.toLowerCase(Locale.ROOT)
            .replace("kmz", "kml")
            .replace("ns-2", "ns2")
            .replace("asdi", "tracktable");
    if (!labels.contains(label)) {
      throw new BadInputException(Text.unknown("format", text, labels));
    }
    return values()[labels.indexOf(label)];
  }

  /** Reads a file, and gives its format; null if it is none of these, and nothing was read. */
  static @Nullable Format read(Source source, Reports reports) throws IOException {
    ImportOptions options = reports.options();
    Format asked = options.format();
    Format format =
        asked == null ? recognise(source, !options.columns().choices().isEmpty()) : asked;
    switch (format) {
      case PLAIN, CSV, TRACKTABLE, OPENSKY_CSV, FR24 -> {
        Table table = Table.of(source, options.columns());
        boolean known =
            asked != null
                || table.header().score(options.columns()) > 1
                || (!options.columns().choices().isEmpty() && !table.sample().isEmpty());
        return known ? TableReader.read(source, reports, table, format) : null;
      }
      case OPENSKY_JSON, READSB_TRACE, READSB_AIRCRAFT, QGC_PLAN -> {
        return JsonReader.read(source, reports);
      }
      case TRAJ -> new TrajReader(reports).read(source);
      case SBS -> new SbsReader(reports).read(source);
      case GPX -> new GpxReader(source, reports).read();
      case KML -> new KmlReader(source, reports).read();
      case NS2 -> new Ns2Reader(reports).read(source);
      case BONNMOTION -> new BonnMotionReader(reports).read(source);
      case EEL -> new EelReader(reports).read(source);
      case QGC_WPL -> MissionFiles.readWaypoints(source, reports);
    }
    return format;
  }

  /** A family's reader tells its members apart: CSV stands for all tables, and so on. */
  private static Format recognise(Source source, boolean hasColumns) {
    String head = source.head();
    Matcher root = XML_ROOT.matcher(head);
    if (head.stripLeading().startsWith("<") && root.find()) {
      return root.group(1).equalsIgnoreCase("gpx") ? GPX : KML;
    }
    if (JSON.matcher(head).lookingAt()) {
      return READSB_AIRCRAFT;
    }
    if (hasColumns) {
      return CSV;
    }
    List<String> lines =
        source.firstLines().stream()
            .map(Numbers::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .toList();
    Map<Format, Pattern> signs = new LinkedHashMap<>();
    signs.put(QGC_WPL, MissionFiles.SIGN);
    signs.put(TRAJ, TrajReader.SIGN);
    signs.put(SBS, SbsReader.SIGN);
    signs.put(NS2, Ns2Reader.SIGN);
    signs.put(EEL, EelReader.SIGN);
    for (Map.Entry<Format, Pattern> sign : signs.entrySet()) {
      if (lines.stream().anyMatch(line -> sign.getValue().matcher(line).lookingAt())) {
        return sign.getKey();
      }
    }
    return BonnMotionReader.recognises(lines) ? BONNMOTION : CSV;
  }
}
