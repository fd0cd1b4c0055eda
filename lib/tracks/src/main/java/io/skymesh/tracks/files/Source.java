package io.skymesh.tracks.files;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.text.DecodingReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.CharBuffer;
import java.util.List;
import java.util.function.Consumer;

/** The text of one file, whose start can be looked at before it is read. */
final class Source extends Reader {
  static final int MAX_RECORD_LENGTH = 16 << 20;
  private static final int HEAD_CHARS = 1 << 17;
  private static final int HEAD_LINES = 300;

  private final String name;
  private final Reader rest;
  private final String head;
  private final Reader unreadHead;
  private final Findings findings;
  private boolean byLine = true;
  private int recordChars;
  private long line = 1;

  Source(String name, InputStream content, Findings findings) throws IOException {
    this.name = Text.printable(name);
    this.findings = findings;
    rest = new DecodingReader(content);
    CharBuffer start = CharBuffer.allocate(HEAD_CHARS);
    for (int count = 0; count >= 0 && start.hasRemaining(); ) {
      count = rest.read(start);
    }
    head = start.flip().toString();
    unreadHead = new StringReader(head);
  }

  String name() {
    return name;
  }

  /** The file's name without folder and endings, for a track that has no other. */
  String stem() {
    return name.substring(name.lastIndexOf('/') + 1)
        .replaceFirst("(?i)(?<=.)(\\.[a-z]\\w{1,11})?(\\.gz)?$", "");
  }

  String head() {
    return head;
  }

  /** The first lines, of which only the very first may be cut short. */
  List<String> firstLines() {
    int end = head.length() < HEAD_CHARS ? -1 : head.lastIndexOf('\n');
    return (end <= 0 ? head : head.substring(0, end)).lines().limit(HEAD_LINES).toList();
  }

  /** Has the limit of length count from here, and no longer from the start of each line. */
  void startRecord() {
    byLine = false;
    recordChars = 0;
  }

  /** Hands on each line that is not blank, stripped. */
  void eachLine(Consumer<String> reading) throws IOException {
    eachLine(0, reading);
  }

  /** The same, when some lines have been read already. */
  void eachLine(int linesRead, Consumer<String> reading) throws IOException {
    BufferedReader lines = new BufferedReader(this);
    long number = linesRead;
    for (String next = lines.readLine(); next != null; next = lines.readLine()) {
      String text = Numbers.strip(next);
      number++;
      if (!text.isEmpty()) {
        row(number, () -> reading.accept(text));
      }
    }
  }

  /** Reads a row, which is counted if it is broken. A refusal gets the file and line. */
  void row(long number, Runnable reading) {
    try {
      reading.run();
    } catch (BrokenRow e) {
      findings.broken(name + ":" + number, RunFailedException.describe(e));
    } catch (BadInputException e) {
      throw fault(number, RunFailedException.describe(e));
    }
  }

  BadInputException fault(long number, String cause) {
    return new BadInputException(Text.printable(name + ":" + number + ": " + cause));
  }

  BadInputException fault(String cause) {
    return new BadInputException(Text.printable(name + ": " + cause));
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = unreadHead.read(into, offset, length);
    count = count < 0 ? rest.read(into, offset, length) : count;
    for (int i = offset; i < offset + count; i++) {
      recordChars++;
      if (into[i] == '\n') {
        line++;
        recordChars = byLine ? 0 : recordChars;
      }
    }
    if (recordChars > MAX_RECORD_LENGTH) {
      throw fault(
          line, "a line or value is longer than the limit of " + (MAX_RECORD_LENGTH >> 20) + " MB");
    }
    return count;
  }

  @Override
  public void close() {}
}
