package io.skymesh.cli;

import io.skymesh.cli.docker.Images;
import io.skymesh.cli.run.Interruption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code skymesh image}. */
@Command(name = "image", description = "Builds the container images, and prints their names.")
final class ImageCommand implements Runnable {
  @Mixin private BaseImageOptions bases = new BaseImageOptions();

  @Override
  public void run() {
    try (Interruption interruption = new Interruption()) {
      Images.Built built = bases.images().build(interruption);
      System.out.println(built.node());
      System.out.println(built.server());
    }
  }
}
