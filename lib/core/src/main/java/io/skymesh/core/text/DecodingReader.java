package io.skymesh.core.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decodes text as editors and spreadsheets save it, and ends its lines with {@code \n}. UTF-16 and
 * UTF-32 are recognised by a byte-order mark or by their zero bytes, and XML may declare its
 * encoding. Any other text is read as UTF-8, and a byte that is not valid there is read as
 * Windows-1252, so that no second pass is needed.
 */
public final class DecodingReader extends Reader {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final Pattern DECLARED =
      Pattern.compile(
          "<\\?xml[^>]*encoding=[\"']((?!utf|ucs|iso-8859-1[\"']|us-|windows-1252)[a-z][\\w-]*)",
          Pattern.CASE_INSENSITIVE);

  private final InputStream in;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES);
  private final CharBuffer chars = CharBuffer.allocate(BUFFER_BYTES).limit(0);
  private final CharsetDecoder decoder;
  private boolean ended;
  private boolean afterReturn;

  /** The input has a NUL character, so it is binary. */
  public static final class NotTextException extends IOException {
    NotTextException() {
      super("not a text file");
    }
  }

  public DecodingReader(InputStream in) throws IOException {
    this.in = in;
    byte[] start = in.readNBytes(256);
    bytes.put(start).flip();
    decoder = charset(start).newDecoder();
  }

  private static Charset charset(byte[] start) {
    int first = ByteBuffer.wrap(Arrays.copyOf(start, Integer.BYTES)).getInt();
    int byteOrderMark = start.length < 2 ? -1 : first >>> Short.SIZE;
    if (start.length > 3 && (first == 0xfffe0000 || first == 0xfeff)) {
      return StandardCharsets.UTF_32;
    }
    if (byteOrderMark == 0xfffe || (byteOrderMark > 0 && start[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    if (byteOrderMark == 0xfeff || (byteOrderMark > 0 && start[0] == 0)) {
      return StandardCharsets.UTF_16BE;
    }
    Matcher declared = DECLARED.matcher(new String(start, WINDOWS));
    return declared.lookingAt()
        ? Charset.forName(declared.group(1), StandardCharsets.UTF_8)
        : StandardCharsets.UTF_8;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decode();
      normaliseChars();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  private void decode() throws IOException {
    bytes.compact();
    int wanted = bytes.remaining();
    int count = ended ? 0 : in.readNBytes(bytes.array(), bytes.position(), wanted);
    ended |= count < wanted;
    bytes.position(bytes.position() + count).flip();
    chars.clear();
    for (CoderResult result = decoder.decode(bytes, chars, ended);
        result.isError() && chars.hasRemaining();
        result = decoder.decode(bytes, chars, ended)) {
      if (decoder.charset().equals(StandardCharsets.UTF_8)) {
        chars.put(new String(new byte[] {bytes.get()}, WINDOWS));
      } else {
        bytes.position(bytes.position() + result.length());
        chars.put('\uFFFD');
      }
    }
    chars.flip();
  }

  /** Unifies line ends, and drops byte-order marks and the end-of-file character of DOS. */
  private void normaliseChars() throws NotTextException {
    char[] text = chars.array();
    int kept = 0;
    for (int i = 0; i < chars.limit(); i++) {
      char c = text[i];
      if (c == 0) {
        throw new NotTextException();
      }
      if (c != '\uFEFF' && c != 0x1a && !(c == '\n' && afterReturn)) {
        text[kept++] = c == '\r' ? '\n' : c;
      }
      afterReturn = c == '\r';
    }
    chars.limit(kept);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
