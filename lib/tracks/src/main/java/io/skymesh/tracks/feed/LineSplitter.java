package io.skymesh.tracks.feed;

import io.skymesh.api.tracks.NumberParser;
import io.skymesh.core.Text;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** Cuts a stream of bytes into lines, whatever pieces it comes in. Blank lines are left out. */
public final class LineSplitter {
  private final int maxBytes;
  private final FeedSink sink;
  private final Consumer<String> reader;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private boolean tooLong;

  /**
   * Makes a splitter that tells a sink of each line that is too long, or that the reader refuses.
   */
  public LineSplitter(int maxBytes, FeedSink sink, Consumer<String> reader) {
    this.maxBytes = maxBytes;
    this.sink = sink;
    this.reader = reader;
  }

  public void add(byte[] bytes, int length) {
    int start = 0;
    for (int at = 0; at < length; at++) {
      if (bytes[at] == '\n' || bytes[at] == '\r') {
        append(bytes, start, at);
        endLine();
        start = at + 1;
      }
    }
    append(bytes, start, length);
  }

  /** Takes what has come since the last line end as a whole line. */
  public void endLine() {
    String text =
        tooLong
            ? ""
            : NumberParser.strip(line.toString(StandardCharsets.UTF_8).replace("\ufeff", ""));
    line.reset();
    tooLong = false;
    if (!text.isEmpty()) {
      sink.attempt(() -> reader.accept(text));
    }
  }

  private void append(byte[] bytes, int from, int to) {
    if (!tooLong && line.size() + to - from > maxBytes) {
      tooLong = true;
      sink.onMalformed(Text.format("a line is longer than the limit of %,d bytes", maxBytes));
    }
    if (!tooLong) {
      line.write(bytes, from, to - from);
    }
  }
}
