package io.skymesh.api.tracks;

import io.skymesh.api.Plugin;
import io.skymesh.api.config.Settings;
import io.skymesh.core.BadInputException;
import java.io.IOException;
import java.util.List;

/**
 * A format of track files. A format recognises a file by its start, and reads the file's reports
 * into a {@link ReportSink}. A report is one position of one aircraft at one time.
 *
 * <p>Skymesh does everything else, in the same way for all formats. It finds, unpacks and decodes
 * the files, and enforces their limits. It then sorts, cleans and filters the reports, and tells
 * the user what was left out.
 *
 * <p>In a scenario, the format's {@link #keys} stand beside {@code tracks}. On the command line,
 * each key is a flag with hyphens, so {@code timeUnit} is {@code --time-unit}.
 */
public interface TrackFormat extends Plugin {
  /** The default priority, which is above that of every built-in format. */
  int DEFAULT_PRIORITY = 100;

  /**
   * Whether a file is in this format. Look only at the file's start, such as {@link
   * TrackFile#head}, because another format reads the file if this one does not. Skymesh does not
   * call this method if the user has named the format.
   */
  boolean recognises(TrackFile file);

  /**
   * Reads all the reports of a file, in any order.
   *
   * @param settings the user's values for this format's {@link #keys}
   * @throws BadInputException to refuse the file; {@link TrackFile#fault} makes one
   * @throws UnknownFormatException if the file turns out to be in some other format
   */
  void read(TrackFile file, Settings settings, ReportSink sink) throws IOException;

  /**
   * Formats are tried in order of falling priority, and then of name. The first that recognises a
   * file reads it. The built-in formats have priorities from 0, for any table, to 90.
   */
  default int priority(Settings settings) {
    return DEFAULT_PRIORITY;
  }

  /** Further names that the option {@code format} accepts for this format. */
  default List<String> aliases() {
    return List.of();
  }

  /** Whether this format reads {@link TrackFile#bytes}. Other formats are offered only text. */
  default boolean isBinary() {
    return false;
  }
}
