package io.skymesh.cli.run;

import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes a file whole or not at all, so that a failure leaves an earlier one as it was. */
public final class WholeFile {
  private WholeFile() {}

  public static void write(Path file, String text) {
    Path partial =
        file.resolveSibling("." + file.getFileName() + "." + ProcessHandle.current().pid());
    try {
      Files.writeString(partial, text);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      partial.toFile().delete();
      throw new RunFailedException("cannot write " + file, e);
    }
  }
}
