package io.skymesh.cli.run;

import io.skymesh.core.RunFailedException;
import java.nio.file.Path;

/** The folder of this build. */
public final class Installation {
  private Installation() {}

  /** Holds the Dockerfile, {@code lib} and {@code node-lib}. */
  public static Path home() {
    String home = System.getProperty("skymesh.home");
    if (home == null) {
      throw new RunFailedException("this works only through the ./skymesh script");
    }
    return Path.of(home);
  }
}
