package io.skymesh.report.events;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Writes the rows of one event file, compressed. A run has millions of rows, so cells go straight
 * into a buffer of bytes.
 */
final class CsvWriter implements AutoCloseable {
  private static final int BUFFER_BYTES = 64 << 10;

  /** No row comes near this length, because the ids and the names of radios are limited. */
  private static final int MAX_ROW_BYTES = 16 << 10;

  private final Path file;
  private final FastGzipWriter out;
  private final byte[] buffer = new byte[BUFFER_BYTES + MAX_ROW_BYTES];
  private int length;

  CsvWriter(Path folder, EventFile kind) {
    file = folder.resolve(kind.fileName());
    try {
      out = new FastGzipWriter(Files.newOutputStream(file), buffer.length);
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + file, e);
    }
    text(kind.header().getBytes(StandardCharsets.UTF_8)).endRow();
  }

  /** Prepares a text for {@link #text}. */
  static byte[] cell(String text) {
    return Text.csvCell(text).getBytes(StandardCharsets.UTF_8);
  }

  CsvWriter text(byte[] cell) {
    System.arraycopy(cell, 0, buffer, length, cell.length);
    length += cell.length;
    return empty();
  }

  CsvWriter empty() {
    buffer[length++] = ',';
    return this;
  }

  CsvWriter number(long value) {
    whole(value);
    return empty();
  }

  /** Writes a number that is given in tenths. */
  CsvWriter tenths(long value) {
    whole(value / 10);
    buffer[length++] = '.';
    digits(value % 10, 1);
    return empty();
  }

  CsvWriter seconds(long ns) {
    whole(ns / Nanos.SECOND);
    buffer[length++] = '.';
    digits(ns % Nanos.SECOND, 9);
    return empty();
  }

  void endRow() {
    buffer[length - 1] = '\n';
    if (length >= BUFFER_BYTES) {
      try {
        out.write(buffer, length);
        length = 0;
      } catch (IOException e) {
        throw new RunFailedException("cannot write " + file, e);
      }
    }
  }

  @Override
  public void close() {
    try (out) {
      out.write(buffer, length);
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + file, e);
    }
  }

  private void whole(long value) {
    if (value < 0) {
      buffer[length++] = '-';
    }
    long size = Math.abs(value);
    int count = 1;
    for (long limit = 10; count < 19 && size >= limit; limit *= 10) {
      count++;
    }
    digits(size, count);
  }

  private void digits(long value, int count) {
    long rest = value;
    length += count;
    int at = length;
    for (int left = count; left > 1; left -= 2, rest /= 100) {
      int pair = (int) (rest % 100);
      buffer[--at] = (byte) ('0' + pair % 10);
      buffer[--at] = (byte) ('0' + pair / 10);
    }
    if (count % 2 == 1) {
      buffer[--at] = (byte) ('0' + rest);
    }
  }
}
