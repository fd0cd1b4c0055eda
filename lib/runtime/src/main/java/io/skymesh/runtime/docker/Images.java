package io.skymesh.runtime.docker;

import io.skymesh.core.RunFailedException;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.host.Installation;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the two images from the Dockerfile and the jars of this installation. A tag is a digest of
 * the inputs, so a run never uses an image of older code.
 *
 * @param jdk replaces the Dockerfile's default JDK image
 * @param base replaces the Dockerfile's default base image
 */
public record Images(@Nullable String jdk, @Nullable String base) {
  private static final List<String> INPUTS =
      List.of("Dockerfile", "node.options", "training.yaml", "lib", "node-lib", "scenarios");

  /** The tag of the nodes' image, and the tag of the image for the controller and the emulator. */
  public record Built(String node, String server) {}

  /** Builds the images that the engine lacks, for the engine's own platform. */
  public Built build(Interruption interruption) {
    return build(null, interruption);
  }

  /**
   * Builds the images that the engine lacks. They are tagged {@code latest} only if the engine can
   * run them.
   *
   * @param wanted the platform to build for, or null for the engine's own
   */
  public Built build(@Nullable Platform wanted, Interruption interruption) {
    Engine engine = Engine.find();
    Platform own = engine.platform();
    Platform platform = wanted == null ? own : wanted;
    String digest = digest(platform);
    Built built = new Built("skymesh-node:" + digest, "skymesh-server:" + digest);
    String advice =
        platform.equals(own)
            ? "if no image can be pulled here, name local ones with --jdk-image and --base-image"
            : "that needs both base images for "
                + platform.name()
                + ", and an engine that can run its programs, such as with QEMU";
    for (String target : List.of("node", "server")) {
      String tag = "skymesh-" + target + ":" + digest;
      if (!engineHas(tag)) {
        System.err.println("Building " + tag);
        if (!Docker.succeeds(command(engine, platform, target, tag), interruption)) {
          throw new RunFailedException("cannot build " + tag + "; " + advice);
        }
      }
      if (platform.equals(own)) {
        Docker.call("tag", tag, latest(tag));
      }
    }
    return built;
  }

  private ProcessBuilder command(Engine engine, Platform platform, String target, String tag) {
    // The platform is always named, because a build for another platform may have left its base
    // images in the engine.
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "build",
                "--force-rm",
                "--platform=" + platform.name(),
                "--target=" + target,
                "--tag=" + tag));
    if (jdk != null) {
      arguments.add("--build-arg=JDK_IMAGE=" + jdk);
    }
    if (base != null) {
      arguments.add("--build-arg=BASE_IMAGE=" + base);
    }
    arguments.add(Installation.home().toString());
    ProcessBuilder command = Docker.command(arguments);
    // An attestation turns the image into an index of manifests, which the tool kind may fail to
    // load. The variable is used because builders without attestations reject the equivalent flag.
    command.environment().putIfAbsent("BUILDX_NO_DEFAULT_ATTESTATIONS", "1");
    if (engine != Engine.DOCKER) {
      // Podman's default format has no SHELL, and BuildKit would not put the image into Podman.
      command.environment().putAll(Map.of("BUILDAH_FORMAT", "docker", "DOCKER_BUILDKIT", "0"));
    }
    return command;
  }

  /**
   * Pushes both images, and returns their names in the registry. The {@code latest} tags are pushed
   * last, so that a failed upload leaves them a matching pair.
   */
  public static Built push(Built built, RegistryPrefix prefix, Interruption interruption) {
    List<String> tags = List.of(built.node(), built.server());
    tags.forEach(tag -> push(tag, prefix.qualify(tag), interruption));
    tags.forEach(tag -> push(tag, prefix.qualify(latest(tag)), interruption));
    return new Built(prefix.qualify(built.node()), prefix.qualify(built.server()));
  }

  private static void push(String tag, String name, Interruption interruption) {
    System.err.println("Pushing " + name);
    Docker.call("tag", tag, name);
    if (!Docker.succeeds(Docker.command(List.of("push", name)), interruption)) {
      throw new RunFailedException(
          "cannot push " + name + "; is the registry up, and does it need 'docker login'?");
    }
  }

  private static String latest(String tag) {
    return tag.substring(0, tag.lastIndexOf(':')) + ":latest";
  }

  private String digest(Platform platform) {
    Path home = Installation.home();
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      sha.update((jdk + "\n" + base + "\n" + platform.name()).getBytes(StandardCharsets.UTF_8));
      for (String input : INPUTS) {
        try (Stream<Path> files = Files.walk(home.resolve(input))) {
          for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
            sha.update(Files.readAllBytes(file));
          }
        }
      }
      return HexFormat.of().formatHex(sha.digest(), 0, 6);
    } catch (IOException e) {
      throw new RunFailedException("cannot build the images", e);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }

  /** Pulls the given images if the engine lacks them, so that no app has to wait for a pull. */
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
