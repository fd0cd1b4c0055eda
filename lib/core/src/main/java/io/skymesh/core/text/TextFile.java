package io.skymesh.core.text;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a small text file whole. */
public final class TextFile {
  private TextFile() {}

  /**
   * The file's text, as a {@link DecodingReader} gives it.
   *
   * @throws BadInputException naming the file, if it is unreadable, too large or not text
   */
  public static String read(Path file, int maxMegabytes) {
    int maxBytes = maxMegabytes << 20;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new BadInputException(file + ": larger than the limit of " + maxMegabytes + " MB");
      }
      return new DecodingReader(new ByteArrayInputStream(bytes)).readAllAsString();
    } catch (DecodingReader.NotTextException e) {
      throw new BadInputException(file + ": not a text file; if it is compressed, unpack it first");
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot read it: " + RunFailedException.describe(e));
    }
  }
}
