package io.skymesh.tracks.importer;

import io.skymesh.api.Plugins;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import io.skymesh.api.tracks.UnknownFormatException;
import io.skymesh.core.BadInputException;
import io.skymesh.core.PluginErrors;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.input.UnpackedFile;
import io.skymesh.tracks.input.Unpacker;
import io.skymesh.tracks.options.ImportOptions;
import io.skymesh.tracks.recording.ImportDiagnostics;
import io.skymesh.tracks.recording.Recording;
import io.skymesh.tracks.time.DateParser;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Reads track files of any format, cleans them and filters them. */
public final class TrackImporter {

  private static final String UNKNOWN_FORMAT = "not a known format of tracks";

  private final ImportOptions options;
  private final List<TrackFormat> candidates;
  private final ReportCollector reports;
  private final ImportDiagnostics diagnostics;
  private final Set<String> formats = new TreeSet<>();
  private final Set<String> files = new LinkedHashSet<>();
  private final Set<TrackFormat> usedFormats = new LinkedHashSet<>();
  private long readBytes;

  private TrackImporter(ImportOptions options, DateParser.@Nullable Order dates) {
    this.options = options;
    candidates = candidates(options);
    reports = new ReportCollector(options, dates);
    diagnostics = reports.diagnostics();
  }

  /**
   * Reads the files as one recording. If a late date shows that days come first, all files are read
   * again.
   *
   * @param progress is told now and then what share has been read
   * @throws BadInputException naming the file, the cause and, if there is one, the remedy
   */
  public static Recording read(
      List<InputFile> inputs, ImportOptions options, DoubleConsumer progress) {
    try {
      return new TrackImporter(options, options.dates()).readAll(inputs, progress);
    } catch (DateParser.DayFirstException _) {
      if (inputs.stream().anyMatch(input -> input.bytes() == 0 && !input.optional())) {
        throw new BadInputException(
            inputs.getFirst().name()
                + ": has dates with the day first, and cannot be read again; give "
                + options.formatOption("dates", "dmy"));
      }
      return new TrackImporter(options, DateParser.Order.DMY).readAll(inputs, progress);
    }
  }

  private Recording readAll(List<InputFile> inputs, DoubleConsumer progress) {
    long allBytes = inputs.stream().mapToLong(InputFile::bytes).sum();
    for (InputFile input : inputs) {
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
    String date = reports.dateParser().ambiguousDate();
    if (date != null) {
      throw new BadInputException(
          name
              + ": the date "
              + date
              + " may have the day or the month first, and no other shows which; give "
              + options.formatOption("dates", "dmy")
              + " or "
              + options.formatOption("dates", "mdy"));
    }
    reports.byId().values().removeIf(series -> series.size() == 0);
    if (reports.byId().isEmpty()) {
      throw new BadInputException(
          name + ": has no position reports" + (formats.isEmpty() ? " in a known format" : ""));
    }
    options.warnUnused(usedFormats, String.join(" or ", formats), diagnostics::note);
    Recording recording =
        new RecordingAssembler(options, reports)
            .assemble(name, String.join("+", formats), List.copyOf(files));
    if (recording.tracks().isEmpty()) {
      throw new BadInputException(
          Text.format("%s: the filters leave none of %,d aircraft", name, reports.byId().size()));
    }
    return recording;
  }

  private void readFile(InputFile input, String name, InputStream content, boolean optional)
      throws IOException {
    UnpackedFile file = new UnpackedFile(name, content, options.format() != null, diagnostics);
    boolean hasText = !file.head().isBlank();
    TrackFormat format = chooseFormat(file, hasText);
    if (format == null) {
      String cause = file.isText() ? "has no position reports" : "not a text file, nor gzip or zip";
      skipOrRefuse(name, optional, hasText ? UNKNOWN_FORMAT : cause);
      return;
    }
    reports.setFormatName(format.name());
    try {
      format.read(file, options.settingsOf(format).checkAll(), reports);
    } catch (UnknownFormatException e) {
      skipOrRefuse(name, optional, UNKNOWN_FORMAT + (optional ? "" : "; " + e.getMessage()));
      return;
    } catch (RuntimeException e) {
      throw explain(e, format, file);
    }
    diagnostics.endFile();
    usedFormats.add(format);
    formats.add(reports.formatName());
    files.add(input.name());
  }

  private @Nullable TrackFormat chooseFormat(TrackFile file, boolean hasText) {
    for (TrackFormat format : candidates) {
      try {
        if ((hasText || format.isBinary()) && (file.isFormatForced() || format.recognises(file))) {
          return format;
        }
      } catch (RuntimeException e) {
        throw explain(e, format, file);
      }
    }
    return null;
  }

  /**
   * Turns what a format has thrown into an error that names the file, and for a bug the format too.
   */
  private static RuntimeException explain(
      RuntimeException thrown, TrackFormat format, TrackFile file) {
    return switch (thrown) {
      case BadInputException _, DateParser.DayFirstException _ -> thrown;
      case BrokenRowException _ -> file.fault(RunFailedException.describe(thrown));
      default ->
          new RunFailedException(
              Text.printable(
                  Text.format(
                      "%s: the track format '%s' failed: %s",
                      file.name(), format.name(), PluginErrors.describe(thrown))));
    };
  }

  /** The formats in the order in which they are tried. */
  private static List<TrackFormat> candidates(ImportOptions options) {
    TrackFormat forced = options.format();
    if (forced != null) {
      return List.of(forced);
    }
    Comparator<TrackFormat> byPriority =
        Comparator.comparingInt(format -> format.priority(options.settingsOf(format)));
    return Plugins.of(TrackFormat.class).all().stream().sorted(byPriority.reversed()).toList();
  }

  private void skipOrRefuse(String name, boolean optional, String cause) {
    if (!optional) {
      throw new BadInputException(Text.printable(name + ": " + cause));
    }
    diagnostics.note(name + " was passed over: " + cause);
  }
}
