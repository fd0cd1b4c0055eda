package io.skymesh.runtime.docker;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.console.Interruption;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Drives the {@code docker} command, so that the user's own contexts and settings apply. */
public final class Docker {
  /** Every container and network of a run has this label, with the run's id. */
  static final String RUN_LABEL = "io.skymesh.run";

  private static final int REMOVAL_PASSES = 20;
  private static final long REMOVAL_PAUSE_MS = 300;

  private Docker() {}

  /**
   * The output of a command. The two streams are kept apart, because Podman prints notices on
   * stderr even on success.
   */
  record Result(boolean succeeded, String out, String err) {
    /** Returns both streams together, for an error message. */
    String message() {
      return (out + "\n" + err).strip();
    }
  }

  public static boolean answers() {
    return attempt(List.of("version")).succeeded();
  }

  /**
   * Removes a run's containers and network, and returns whether there were any. It repeats until it
   * has found none twice in a row, because the engine may still act on a command that Ctrl-C cut
   * short.
   *
   * @param progress receives a line before each container is removed
   */
  public static boolean removeRun(String runId, Consumer<String> progress) {
    String filter = "--filter=label=" + RUN_LABEL + "=" + runId;
    boolean found = false;
    String error = "";
    for (int pass = 0, emptyPasses = 0; pass < REMOVAL_PASSES; pass++) {
      Result containers = attempt(List.of("ps", "--all", "--quiet", filter));
      Result networks = attempt(List.of("network", "ls", "--quiet", filter));
      if (!containers.succeeded() || !networks.succeeded()) {
        error = containers.succeeded() ? networks.message() : containers.message();
      } else if (ids(containers).isEmpty() && ids(networks).isEmpty()) {
        if (++emptyPasses == 2) {
          return found;
        }
      } else {
        found = true;
        emptyPasses = 0;
        error = removeContainers(ids(containers), progress) + removeNetworks(ids(networks));
      }
      LockSupport.parkNanos(REMOVAL_PAUSE_MS * Nanos.MILLISECOND);
    }
    throw new RunFailedException(
        "cannot remove run " + runId + "; try 'skymesh down --run " + runId + "': " + error);
  }

  /** Runs a command that must succeed, and returns its standard output. */
  static String call(List<String> arguments) {
    Result result = attempt(arguments);
    if (!result.succeeded()) {
      throw new RunFailedException(
          "docker " + arguments.getFirst() + " failed: " + result.message());
    }
    return result.out();
  }

  static String call(String... arguments) {
    return call(List.of(arguments));
  }

  static Result attempt(List<String> arguments) {
    try {
      Process process = command(arguments).start();
      process.getOutputStream().close();
      CompletableFuture<String> err =
          CompletableFuture.supplyAsync(
              () -> read(process.getErrorStream()),
              task -> Thread.ofPlatform().daemon().start(task));
      String out = read(process.getInputStream());
      return new Result(process.onExit().join().exitValue() == 0, out, err.join());
    } catch (IOException e) {
      return new Result(false, "", "cannot run 'docker'; is it installed, and on PATH?");
    }
  }

  /** Runs a long command that Ctrl-C may end, and copies what it prints to stderr. */
  static boolean succeeds(ProcessBuilder command, Interruption interruption) {
    try {
      Process process = command.redirectErrorStream(true).start();
      try {
        process.getOutputStream().close();
        CompletableFuture<Void> echo =
            CompletableFuture.runAsync(
                () -> process.inputReader().lines().forEach(System.err::println));
        while (process.isAlive() || !echo.isDone()) {
          interruption.sleep(Duration.ofMillis(100));
        }
        return process.exitValue() == 0;
      } finally {
        process.destroy();
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot run 'docker'", e);
    }
  }

  static ProcessBuilder command(List<String> arguments) {
    return new ProcessBuilder(Stream.concat(Stream.of("docker"), arguments.stream()).toList());
  }

  private static String read(InputStream stream) {
    try (stream) {
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Removes containers one at a time. If hundreds are removed at once, Docker 20.10 afterwards
   * refuses to remove their empty network, and says that it "has active endpoints".
   */
  private static String removeContainers(List<String> ids, Consumer<String> progress) {
    String error = "";
    for (int i = 0; i < ids.size(); i++) {
      progress.accept(Text.format("removing the containers: %,d of %,d", i + 1, ids.size()));
      Result result = attempt(List.of("rm", "--force", "--volumes", ids.get(i)));
      error = result.succeeded() ? error : result.message();
    }
    return error;
  }

  private static String removeNetworks(List<String> ids) {
    return ids.isEmpty()
        ? ""
        : attempt(Stream.concat(Stream.of("network", "rm"), ids.stream()).toList()).message();
  }

  private static List<String> ids(Result listed) {
    return listed.out().lines().toList();
  }
}
