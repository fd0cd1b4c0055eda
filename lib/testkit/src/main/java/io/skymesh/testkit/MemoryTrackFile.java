package io.skymesh.testkit;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** The file of a {@link TestImport}. Its text is UTF-8. */
final class MemoryTrackFile implements TrackFile {
  private static final int HEAD_CHARS = 131_072;
  private static final int HEAD_BYTES = 4_096;
  private static final int FIRST_LINES = 300;

  private final byte[] content;
  private final String text;
  private final List<Long> brokenLines = new ArrayList<>();

  MemoryTrackFile(byte[] content) {
    this.content = content;
    text = new String(content, StandardCharsets.UTF_8).replaceAll("\r\n?", "\n");
  }

  List<Long> brokenLines() {
    return List.copyOf(brokenLines);
  }

  @Override
  public String name() {
    return "test";
  }

  @Override
  public String baseName() {
    return name();
  }

  @Override
  public boolean isFormatForced() {
    return false;
  }

  @Override
  public String head() {
    return text.substring(0, Math.min(text.length(), HEAD_CHARS));
  }

  @Override
  public byte[] headBytes() {
    return Arrays.copyOf(content, Math.min(content.length, HEAD_BYTES));
  }

  @Override
  public List<String> firstLines() {
    return head().lines().limit(FIRST_LINES).toList();
  }

  @Override
  public List<String> firstDataLines() {
    return firstLines().stream()
        .map(String::strip)
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .toList();
  }

  @Override
  public void forEachLine(int linesRead, Consumer<String> reader) {
    List<String> lines = text.lines().toList();
    for (int i = linesRead; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (!line.isEmpty()) {
        readRow(i + 1L, () -> reader.accept(line));
      }
    }
  }

  @Override
  public Reader text() {
    return new StringReader(text);
  }

  @Override
  public InputStream bytes() {
    return new ByteArrayInputStream(content);
  }

  @Override
  public void startRecord() {
    // A test's file is small, so the length of its records is not limited.
  }

  @Override
  public void readRow(long line, Runnable reader) {
    try {
      reader.run();
    } catch (BrokenRowException _) {
      brokenLines.add(line);
    } catch (BadInputException e) {
      throw fault(line, RunFailedException.describe(e));
    }
  }
}
