package io.skymesh.runtime.docker;

import io.skymesh.core.RunFailedException;
import java.util.List;

/** The container engine behind the {@code docker} command. */
enum Engine {
  DOCKER,

  /** Podman itself, installed under the name {@code docker}. */
  PODMAN_COMMAND,

  /** Docker's client, talking to Podman's socket. */
  PODMAN_SOCKET;

  /** Detects the engine, and fails if none is running. */
  static Engine find() {
    Docker.Result probe = Docker.attempt(List.of("ps", "--quiet", "--last", "1"));
    if (!probe.succeeded()) {
      throw new RunFailedException("this needs a running Docker engine: " + probe.message());
    }
    String version = Docker.call("version");
    if (!version.contains("Podman Engine")) {
      return DOCKER;
    }
    return version.lines().anyMatch(line -> line.matches("Client:\\s+Podman Engine"))
        ? PODMAN_COMMAND
        : PODMAN_SOCKET;
  }

  /** Returns the total memory of the engine's machine. */
  long memoryBytes() {
    String bytes = info("{{.MemTotal}}", "{{.Host.MemTotal}}");
    return bytes.matches("[1-9]\\d{0,17}") ? Long.parseLong(bytes) : Long.MAX_VALUE;
  }

  /** Whether containers run on this host's kernel. */
  boolean sharesKernel() {
    return info("{{.KernelVersion}}", "{{.Host.Kernel}}").equals(System.getProperty("os.version"));
  }

  /** The platform of the images that {@code docker create} looks for. */
  Platform platform() {
    if (this == PODMAN_COMMAND) {
      return Platform.of(Docker.call("info", "--format={{.Host.OS}}/{{.Host.Arch}}"));
    }
    String chosen = System.getenv().getOrDefault("DOCKER_DEFAULT_PLATFORM", "");
    return Platform.of(
        chosen.isEmpty()
            ? Docker.call("version", "--format={{.Server.Os}}/{{.Server.Arch}}")
            : chosen);
  }

  private String info(String dockerField, String podmanField) {
    String field = this == PODMAN_COMMAND ? podmanField : dockerField;
    return Docker.attempt(List.of("info", "--format=" + field)).out();
  }
}
