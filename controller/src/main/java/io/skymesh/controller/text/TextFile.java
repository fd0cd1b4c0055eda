package io.skymesh.controller.text;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a text file as editors and spreadsheets save it. */
public final class TextFile {
  private TextFile() {}

  /**
   * The file's text with {@code \n} line ends. UTF-8 and UTF-16 are told by a byte-order mark or by
   * their zero bytes; what is neither is read as Windows-1252.
   *
   * @throws BadInputException naming the file, if it is unreadable, too large or not text
   */
  public static String read(Path file, int mostMegabytes) {
    int mostBytes = mostMegabytes << 20;
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = Files.size(file) > mostBytes ? null : in.readNBytes(mostBytes + 1);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot read it: " + RunFailedException.describe(e));
    }
    if (bytes == null || bytes.length > mostBytes) {
      throw new BadInputException(file + ": larger than the limit of " + mostMegabytes + " MB");
    }
    String text = decode(bytes);
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException(file + ": not a text file; if it is compressed, unpack it first");
    }
    return (text.startsWith("\uFEFF") ? text.substring(1) : text)
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  private static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? -1 : ByteBuffer.wrap(bytes).getChar();
    if (mark == 0xfffe || (mark > 0 && bytes[1] == 0)) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    }
    if (mark == 0xfeff || (mark > 0 && bytes[0] == 0)) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
