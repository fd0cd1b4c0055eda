package io.skymesh.cli.run;

import io.skymesh.core.RunFailedException;
import java.nio.file.Path;

/** The folder of this build. */
public final class Installation {
  private Installation() {}

  /** Holds the Dockerfile, {@code lib} and {@code node-lib}. */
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
}
