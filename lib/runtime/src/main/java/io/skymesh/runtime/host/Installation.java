package io.skymesh.runtime.host;

import io.skymesh.core.RunFailedException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Locates the files of this build of Skymesh. */
public final class Installation {
  private Installation() {}

  /** Returns the folder that holds the Dockerfile, {@code lib} and {@code node-lib}. */
  public static Path home() {
    return Path.of(property("skymesh.home"));
  }

  /** The script that started this process. */
  public static String launcher() {
    return property("skymesh.launcher");
  }

  private static String property(String name) {
    String value = System.getProperty(name);
    if (value == null) {
      throw new RunFailedException("this works only through the ./skymesh script");
    }
    return value;
  }

  /**
   * Returns a checksum that identifies this build. It is the same on every host, because Skymesh's
   * jars depend only on their sources.
   */
  public static String buildId() {
    CRC32 sum = new CRC32();
    try {
      for (Path jar :
          Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
              .map(Path::of)
              .filter(
                  path ->
                      String.valueOf(path.getFileName()).matches("(skymesh-|user-plugin-).*\\.jar"))
              .sorted(Comparator.comparing(Path::getFileName))
              .toList()) {
        sum.update(Files.readAllBytes(jar));
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot read this build's jars", e);
    }
    return HexFormat.of().toHexDigits((int) sum.getValue());
  }
}
