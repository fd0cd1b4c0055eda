package io.skymesh.tracks.input;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.text.DecodingReader;
import io.skymesh.tracks.recording.ImportDiagnostics;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.CharBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An unpacked file as a track format sees it. Its start is kept, so that every format can look at
 * it.
 */
public final class UnpackedFile implements TrackFile {
  private static final int HEAD_CHARS = 1 << 17;
  private static final int HEAD_BYTES = 1 << 12;
  private static final int HEAD_LINES = 300;

  /** Decoding the head takes fewer bytes than this, even in UTF-32. */
  private static final int REWIND_BYTES = 1 << 20;

  private final String name;
  private final boolean formatForced;
  private final ImportDiagnostics diagnostics;
  private final InputStream content;
  private final byte[] headBytes;
  private final boolean isText;
  private final String head;
  private final LimitedReader text;
  private @Nullable List<String> firstLines;
  private @Nullable List<String> firstDataLines;

  public UnpackedFile(
      String name, InputStream unpacked, boolean formatForced, ImportDiagnostics diagnostics)
      throws IOException {
    this.name = Text.printable(name);
    this.formatForced = formatForced;
    this.diagnostics = diagnostics;
    content = new BufferedInputStream(unpacked);
    content.mark(REWIND_BYTES);
    headBytes = content.readNBytes(HEAD_BYTES);
    content.reset();
    Reader decoded = new DecodingReader(content);
    String start = readHead(decoded);
    isText = start != null;
    head = start == null ? "" : start;
    text = new LimitedReader(new StringReader(head), decoded);
  }

  /** Returns null if the file is not text. */
  private static @Nullable String readHead(Reader decoded) throws IOException {
    CharBuffer start = CharBuffer.allocate(HEAD_CHARS);
    try {
      for (int count = 0; count >= 0 && start.hasRemaining(); ) {
        count = decoded.read(start);
      }
    } catch (DecodingReader.NotTextException _) {
      return null;
    }
    return start.flip().toString();
  }

  public boolean isText() {
    return isText;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String baseName() {
    return name.substring(name.lastIndexOf('/') + 1)
        .replaceFirst("(?i)(?<=.)(\\.[a-z]\\w{1,11})?(\\.gz)?$", "");
  }

  @Override
  public boolean isFormatForced() {
    return formatForced;
  }

  @Override
  public String head() {
    return head;
  }

  @Override
  public byte[] headBytes() {
    return headBytes.clone();
  }

  @Override
  public List<String> firstLines() {
    if (firstLines == null) {
      int end = head.length() < HEAD_CHARS ? -1 : head.lastIndexOf('\n');
      firstLines = (end <= 0 ? head : head.substring(0, end)).lines().limit(HEAD_LINES).toList();
    }
    return firstLines;
  }

  @Override
  public List<String> firstDataLines() {
    if (firstDataLines == null) {
      firstDataLines =
          firstLines().stream()
              .map(NumberParser::strip)
              .filter(line -> !line.isEmpty() && !line.startsWith("#"))
              .toList();
    }
    return firstDataLines;
  }

  @Override
  public Reader text() {
    return text;
  }

  @Override
  public InputStream bytes() throws IOException {
    content.reset();
    return content;
  }

  @Override
  public void startRecord() {
    text.limitsLines = false;
    text.recordChars = 0;
  }

  @Override
  public void forEachLine(int linesRead, Consumer<String> reader) throws IOException {
    BufferedReader lines = new BufferedReader(text);
    long number = linesRead;
    for (String next = lines.readLine(); next != null; next = lines.readLine()) {
      String line = NumberParser.strip(next);
      number++;
      if (!line.isEmpty()) {
        readRow(number, () -> reader.accept(line));
      }
    }
  }

  @Override
  public void readRow(long line, Runnable reader) {
    try {
      reader.run();
    } catch (BrokenRowException e) {
      diagnostics.addBrokenRow(name + ":" + line, RunFailedException.describe(e));
    } catch (BadInputException e) {
      throw fault(line, RunFailedException.describe(e));
    }
  }

  /** Reads the head and then the rest, and refuses a record that would fill the heap. */
  private final class LimitedReader extends Reader {
    private final Reader start;
    private final Reader rest;
    private boolean limitsLines = true;
    private int recordChars;
    private long line = 1;

    LimitedReader(Reader start, Reader rest) {
      this.start = start;
      this.rest = rest;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      int count = start.read(into, offset, length);
      count = count < 0 ? rest.read(into, offset, length) : count;
      for (int i = offset; i < offset + count; i++) {
        recordChars++;
        if (into[i] == '\n') {
          line++;
          recordChars = limitsLines ? 0 : recordChars;
        }
      }
      if (recordChars > MAX_RECORD_LENGTH) {
        throw fault(
            line,
            "a line or value is longer than the limit of " + (MAX_RECORD_LENGTH >> 20) + " MB");
      }
      return count;
    }

    /** Leaves the stream open, because an archive may hold further files. */
    @Override
    public void close() {}
  }
}
