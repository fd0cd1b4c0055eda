package io.skymesh.cli;

import io.skymesh.runtime.docker.Images;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that name the images on which Skymesh's are built. */
final class BaseImageOptions {
  @Option(
      names = "--jdk-image",
      paramLabel = "IMAGE",
      defaultValue = "${env:SKYMESH_JDK_IMAGE}",
      description = "For docker: an image with JDK 25 (default: SKYMESH_JDK_IMAGE, or Temurin's).")
  private @Nullable String jdk;

  @Option(
      names = "--base-image",
      paramLabel = "IMAGE",
      defaultValue = "${env:SKYMESH_BASE_IMAGE}",
      description =
          "For docker: a Linux image with glibc (default: SKYMESH_BASE_IMAGE, or Debian's).")
  private @Nullable String base;

  Images images() {
    return new Images(jdk, base);
  }
}
