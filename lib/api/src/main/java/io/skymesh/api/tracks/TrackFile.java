package io.skymesh.api.tracks;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * One unpacked track file. Its start can be looked at any number of times. Its content can be read
 * once, by one of {@link #forEachLine}, {@link #text} and {@link #bytes}.
 *
 * <p>The text is decoded from whatever encoding the file has, and its lines end in {@code \n}.
 */
public interface TrackFile {
  /** The limit on the length of one line, or of one record after {@link #startRecord}. */
  int MAX_RECORD_LENGTH = 16 << 20;

  /** The file's path, as messages show it. */
  String name();

  /** The file's name without folder and extensions, which can name a track that has no id. */
  String baseName();

  /** Whether the user has named the format, so that no format was asked to recognise the file. */
  boolean isFormatForced();

  /** The first 131,072 characters, or nothing if the file is not text. */
  String head();

  /** The first 4,096 bytes. */
  byte[] headBytes();

  /** Up to 300 lines of the head. Only the very first line can be cut short. */
  List<String> firstLines();

  /** The {@link #firstLines} that are neither blank nor comments with {@code #}, stripped. */
  List<String> firstDataLines();

  /** Whether one of the {@link #firstDataLines} starts with a pattern. */
  default boolean hasLineStarting(Pattern start) {
    return firstDataLines().stream().anyMatch(line -> start.matcher(line).lookingAt());
  }

  /** Strips each line that is not blank, and reads it as {@link #readRow} does. */
  default void forEachLine(Consumer<String> reader) throws IOException {
    forEachLine(0, reader);
  }

  /** Does the same for the rest of the file, after some lines were taken from {@link #text}. */
  void forEachLine(int linesRead, Consumer<String> reader) throws IOException;

  /** The whole text, for a format that has a parser of its own. */
  Reader text();

  /** The whole content, for a {@linkplain TrackFormat#isBinary binary} format. */
  InputStream bytes() throws IOException;

  /**
   * Makes {@link #MAX_RECORD_LENGTH} count from here instead of from the start of each line. A
   * format such as JSON, whose whole file may be one line, calls this before each record.
   */
  void startRecord();

  /**
   * Reads one row. If the reader throws a {@link BrokenRowException}, the row is counted and
   * skipped. If it throws a {@link BadInputException}, the file's name and the line are added.
   */
  void readRow(long line, Runnable reader);

  /** An error about one line, for the caller to throw. */
  default BadInputException fault(long line, String cause) {
    return new BadInputException(Text.printable(name() + ":" + line + ": " + cause));
  }

  /** An error about the whole file, for the caller to throw. */
  default BadInputException fault(String cause) {
    return new BadInputException(Text.printable(name() + ": " + cause));
  }
}
