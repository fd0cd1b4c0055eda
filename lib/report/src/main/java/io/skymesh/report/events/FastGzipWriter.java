package io.skymesh.report.events;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32;

/**
 * Writes a gzip file (RFC 1952) of CSV rows. Even at its fastest level, the JDK's deflater takes
 * longer for a hop than all the rest of {@code --events}. This one looks for a match only at a
 * comma, and tries a single earlier place.
 */
final class FastGzipWriter implements AutoCloseable {
  private static final byte[] HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, (byte) 0xff};
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int HASH_BITS = 13;

  /** A shorter run of digits takes fewer bits as literals. */
  private static final int MIN_MATCH = 6;

  private final OutputStream out;
  private final HuffmanWriter block;
  private final CRC32 checksum = new CRC32();
  private final int[] lastPlaces = new int[1 << HASH_BITS];
  private long total;

  /** Starts a file, to which at most the given number of bytes are written at a time. */
  FastGzipWriter(OutputStream out, int maxWriteBytes) throws IOException {
    this.out = out;
    block = new HuffmanWriter(maxWriteBytes);
    out.write(HEADER);
  }

  void write(byte[] text, int length) throws IOException {
    checksum.update(text, 0, length);
    total += length;
    Arrays.fill(lastPlaces, -HuffmanWriter.MAX_DISTANCE - 1);
    int at = 0;
    while (at + Long.BYTES <= length) {
      if (text[at] != ',') {
        block.literal(text[at++]);
        continue;
      }
      long ahead = (long) LONGS.get(text, at);
      int hash =
          (int)
              (((ahead << (Long.SIZE - 8 * MIN_MATCH)) * 0x9e3779b97f4a7c15L)
                  >>> (Long.SIZE - HASH_BITS));
      int earlier = lastPlaces[hash];
      lastPlaces[hash] = at;
      int count =
          at - earlier > HuffmanWriter.MAX_DISTANCE ? 0 : commonBytes(text, earlier, at, length);
      if (count < MIN_MATCH) {
        block.literal((byte) ahead);
        at++;
      } else {
        block.match(count, at - earlier);
        at += count;
      }
    }
    while (at < length) {
      block.literal(text[at++]);
    }
    out.write(block.take());
  }

  @Override
  public void close() throws IOException {
    try (out) {
      block.end();
      out.write(block.take());
      out.write(
          ByteBuffer.allocate(8)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putInt((int) checksum.getValue())
              .putInt((int) total)
              .array());
    }
  }

  private static int commonBytes(byte[] text, int earlier, int at, int length) {
    int most = Math.min(length - at, HuffmanWriter.MAX_LENGTH);
    int count = 0;
    for (; count + Long.BYTES <= most; count += Long.BYTES) {
      long difference =
          (long) LONGS.get(text, earlier + count) ^ (long) LONGS.get(text, at + count);
      if (difference != 0) {
        return count + Long.numberOfTrailingZeros(difference) / 8;
      }
    }
    return count;
  }
}
