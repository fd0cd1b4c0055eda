package io.skymesh.tracks.input;

import io.skymesh.core.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Unpacks gzip and zip, whatever the file's name, and enforces the limits on unpacked size. */
public final class Unpacker {
  private static final long MAX_BYTES = 32L << 30;
  private static final long RATIO_CHECK_BYTES = 64L << 20;
  private static final int MAX_RATIO = 250;
  private static final int MAX_DEPTH = 3;
  private static final int GZIP = 0x1f8b;
  private static final int ZIP = 0x504b0304;

  private final InputFile input;
  private final LongConsumer onRead;
  private final Visitor visitor;
  private long packedBytes;
  private long unpackedBytes;

  /** Takes each unpacked file. */
  @FunctionalInterface
  public interface Visitor {
    void visit(String name, InputStream content, boolean optional) throws IOException;
  }

  private Unpacker(InputFile input, LongConsumer onRead, Visitor visitor) {
    this.input = input;
    this.onRead = onRead;
    this.visitor = visitor;
  }

  /**
   * Visits each file in an archive, or else the input itself.
   *
   * @param onRead is told how many bytes each read takes from the packed input
   */
  public static void unpack(InputFile input, LongConsumer onRead, Visitor visitor) {
    Unpacker unpacker = new Unpacker(input, onRead, visitor);
    unpacker.checkSize(input.bytes());
    try (InputStream in = input.opener().open()) {
      unpacker.open(
          input.name(), new CountingStream(in, unpacker::countPacked), input.optional(), 0);
    } catch (IOException e) {
      throw InputFile.unreadable(input.name(), e);
    }
  }

  private void open(String name, InputStream raw, boolean optional, int depth) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, Integer.BYTES);
    byte[] start = in.readNBytes(Integer.BYTES);
    in.unread(start);
    int magic = ByteBuffer.wrap(Arrays.copyOf(start, Integer.BYTES)).getInt();
    boolean gzip = magic >>> Short.SIZE == GZIP;
    if (!gzip && magic != ZIP) {
      visitor.visit(name, in, optional);
    } else if (depth == MAX_DEPTH) {
      throw new IOException("over the limit of " + MAX_DEPTH + " archives within each other");
    } else if (gzip) {
      try (InputStream content = new GZIPInputStream(in, 1 << 16)) {
        open(name, new CountingStream(content, this::countUnpacked), optional, depth + 1);
      }
    } else {
      openZip(name, in, optional, depth);
    }
  }

  private void openZip(String name, InputStream in, boolean optional, int depth)
      throws IOException {
    // Any bytes are a valid name in ISO 8859-1, so no entry's name can fail to decode.
    try (ZipInputStream zip =
        new ZipInputStream(new BufferedInputStream(in), StandardCharsets.ISO_8859_1)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        String inner = entry.getName();
        InputStream content = new CountingStream(zip, this::countUnpacked);
        if (inner.matches("\\[Content_Types].xml|xl/.*|mimetype")) {
          if (optional) {
            visitor.visit(name, InputStream.nullInputStream(), true);
            return;
          }
          throw new IOException("it is a workbook; save its sheet as CSV");
        }
        if (!inner.matches("(?is).*/|(.*/)?\\..*|.*\\.(png|jpe?g|gif|dae)")) {
          open(inner.equals("doc.kml") ? name : name + "/" + inner, content, true, depth + 1);
        }
        content.transferTo(OutputStream.nullOutputStream());
      }
    } catch (IllegalArgumentException e) {
      throw new IOException("a damaged zip file", e);
    }
  }

  private void countPacked(long bytes) {
    packedBytes += bytes;
    checkSize(packedBytes);
    onRead.accept(bytes);
  }

  private void countUnpacked(long bytes) {
    unpackedBytes += bytes;
    checkSize(unpackedBytes);
    if (unpackedBytes > RATIO_CHECK_BYTES && unpackedBytes / MAX_RATIO > packedBytes) {
      throw new BadInputException(
          input.name()
              + ": unpacks to over the limit of "
              + MAX_RATIO
              + " times its size; if that is right, unpack it first");
    }
  }

  private void checkSize(long bytes) {
    if (bytes > MAX_BYTES) {
      throw new BadInputException(
          input.name() + ": larger than the limit of " + (MAX_BYTES >> 30) + " GB");
    }
  }

  /** Reports what is read through it. Closing it leaves the stream beneath open. */
  private static final class CountingStream extends InputStream {
    private final InputStream in;
    private final LongConsumer count;

    CountingStream(InputStream in, LongConsumer count) {
      this.in = in;
      this.count = count;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int bytes = in.read(into, offset, length);
      count.accept(Math.max(bytes, 0));
      return bytes;
    }
  }
}
