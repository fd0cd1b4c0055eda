package io.skymesh.cli;

import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.docker.Images;
import io.skymesh.runtime.docker.Platform;
import io.skymesh.runtime.docker.RegistryPrefix;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh image}. */
@Command(name = "image", description = "Builds the container images, and prints their names.")
final class ImageCommand implements Runnable {
  @Mixin private BaseImageOptions bases = new BaseImageOptions();

  @Option(
      names = "--platform",
      paramLabel = "PLATFORM",
      description = "linux/amd64 or linux/arm64 (default: that of the engine).")
  private @Nullable String platform;

  @Option(
      names = "--push",
      paramLabel = "REGISTRY_PREFIX",
      description = "Also pushes them under this prefix, such as registry.example.com/team.")
  private @Nullable String push;

  @Override
  public void run() {
    Platform wanted = platform == null ? null : Platform.parse(platform);
    RegistryPrefix prefix = push == null ? null : RegistryPrefix.parse(push);
    try (Interruption interruption = new Interruption()) {
      Images.Built built = bases.images().build(wanted, interruption);
      if (prefix != null) {
        built = Images.push(built, prefix, interruption);
      }
      System.out.println(built.node());
      System.out.println(built.server());
    }
  }
}
