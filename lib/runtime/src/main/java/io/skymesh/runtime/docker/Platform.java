package io.skymesh.runtime.docker;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;

/**
 * The operating system and processor that an image is for.
 *
 * @param name as Docker writes it, such as {@code linux/arm64}
 */
public record Platform(String name) {
  /**
   * Parses a platform, and accepts only those for which the jars include Netty's native library.
   */
  public static Platform parse(String text) {
    Platform platform = of(text);
    if (!platform.name.matches("linux/(amd64|arm64)")) {
      throw new BadInputException(
          "--platform must be linux/amd64 or linux/arm64, not " + Text.quote(text));
    }
    return platform;
  }

  /**
   * Normalises the name, because Docker has several spellings for one platform and all must give
   * the same tag.
   */
  static Platform of(String text) {
    return new Platform(
        switch (text) {
          case "linux/x86_64" -> "linux/amd64";
          case "linux/aarch64", "linux/arm64/v8" -> "linux/arm64";
          default -> text;
        });
  }
}
