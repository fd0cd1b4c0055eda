package io.skymesh.report.events;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * Writes the rows of one event file, compressed. A run has millions of rows, so cells go straight
 * into a buffer of bytes.
 */
final class CsvWriter implements AutoCloseable {
  private static final int BUFFER_BYTES = 64 << 10;

  /** No row comes near this length, because the ids and the names of radios are limited. */
  private static final int MAX_ROW_BYTES = 16 << 10;

  private final Path file;
  private final OutputStream out;
  private final byte[] buffer = new byte[BUFFER_BYTES + MAX_ROW_BYTES];
  private int length;

  CsvWriter(Path folder, EventFile kind) {
    file = folder.resolve(kind.fileName());
    try {
      out =
          new GZIPOutputStream(Files.newOutputStream(file), BUFFER_BYTES) {
            {
              def.setLevel(Deflater.BEST_SPEED);
            }
          };
      out.write((kind.header() + "\n").getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + file, e);
    }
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
        out.write(buffer, 0, length);
        length = 0;
      } catch (IOException e) {
        throw new RunFailedException("cannot write " + file, e);
      }
    }
  }

  @Override
  public void close() {
    try (out) {
      out.write(buffer, 0, length);
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + file, e);
    }
  }

  private void whole(long value) {
    if (value < 0) {
      buffer[length++] = '-';
    }
    int count = 1;
    for (long rest = value / 10; rest != 0; rest /= 10) {
      count++;
    }
    digits(Math.abs(value), count);
  }

  private void digits(long value, int count) {
    long rest = value;
    length += count;
    for (int at = length - 1; at >= length - count; at--) {
      buffer[at] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
  }
}
