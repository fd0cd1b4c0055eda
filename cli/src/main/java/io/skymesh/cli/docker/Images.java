package io.skymesh.cli.docker;

import io.skymesh.cli.run.Installation;
import io.skymesh.cli.run.Interruption;
import io.skymesh.cli.run.Progress;
import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the two images from the Dockerfile and jars of this installation. A tag is a digest of
 * what goes in, so a run never uses an image of older code.
 *
 * @param jdk replaces the Dockerfile's default image with a JDK
 * @param base replaces its default base
 */
public record Images(@Nullable String jdk, @Nullable String base) {
  private static final List<String> INPUTS =
      List.of("Dockerfile", "node.options", "training.yaml", "lib", "node-lib", "scenarios");

  /** The tags of a node's image, and of the one for the controller and the emulator. */
  public record Built(String node, String server) {}

  /** Builds those that the engine lacks. */
  public Built build(Interruption interruption) {
    Engine engine = Engine.find();
    String home = Installation.home().toString();
    try {
      String digest = digest(Path.of(home));
      return new Built(
          build(engine, "node", digest, home, interruption),
          build(engine, "server", digest, home, interruption));
    } catch (IOException e) {
      throw new RunFailedException("cannot build the images", e);
    }
  }

  private String build(
      Engine engine, String target, String digest, String home, Interruption interruption)
      throws IOException {
    String tag = "skymesh-" + target + ":" + digest;
    if (!engineHas(tag)) {
      System.err.println("Building " + tag);
      List<String> arguments =
          new ArrayList<>(List.of("build", "--force-rm", "--target=" + target, "--tag=" + tag));
      if (jdk != null) {
        arguments.add("--build-arg=JDK_IMAGE=" + jdk);
      }
      if (base != null) {
        arguments.add("--build-arg=BASE_IMAGE=" + base);
      }
      arguments.add(home);
      ProcessBuilder command = Docker.command(arguments).redirectErrorStream(true);
      if (engine != Engine.DOCKER) {
        // Podman's default format has no SHELL, and BuildKit would not put the image into Podman.
        command.environment().putAll(Map.of("BUILDAH_FORMAT", "docker", "DOCKER_BUILDKIT", "0"));
      }
      Process build = command.start();
      build.getOutputStream().close();
      await(build, tag, interruption);
    }
    Docker.call("tag", tag, "skymesh-" + target + ":latest");
    return tag;
  }

  private static void await(Process build, String tag, Interruption interruption) {
    CompletableFuture<Void> echo =
        CompletableFuture.runAsync(() -> build.inputReader().lines().forEach(System.err::println));
    try {
      while (build.isAlive() || !echo.isDone()) {
        interruption.sleep(Duration.ofMillis(100));
      }
    } finally {
      build.destroy();
    }
    if (build.exitValue() != 0) {
      throw new RunFailedException(
          "cannot build "
              + tag
              + "; if no image can be pulled here, name local ones with --jdk-image and"
              + " --base-image");
    }
  }

  private String digest(Path home) throws IOException {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      sha.update((jdk + "\n" + base).getBytes(StandardCharsets.UTF_8));
      for (String input : INPUTS) {
        try (Stream<Path> files = Files.walk(home.resolve(input))) {
          for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
            sha.update(Files.readAllBytes(file));
          }
        }
      }
      return HexFormat.of().formatHex(sha.digest(), 0, 6);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }

  /**
   * Pulls those of the users' images that the engine lacks, so that no app has to wait for that.
   */
  static void fetch(Collection<String> images, Progress progress) {
    for (String image : images) {
      if (!engineHas(image)) {
        progress.note("Pulling " + image);
        Docker.Result pull = Docker.attempt(List.of("pull", "--quiet", image));
        if (!pull.succeeded()) {
          throw new RunFailedException("cannot find the image " + image + ": " + pull.message());
        }
      }
    }
  }

  private static boolean engineHas(String image) {
    return Docker.attempt(List.of("image", "inspect", "--format={{.Id}}", image)).succeeded();
  }
}
