package io.skymesh.cli.docker;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Drives the {@code docker} command, so that the user's own contexts and settings apply. */
public final class Docker {
  /** Every container and network of a run has this label, with the run's id. */
  static final String RUN_LABEL = "io.skymesh.run";

  private static final int REMOVAL_PASSES = 20;
  private static final long REMOVAL_PAUSE_MS = 300;

  private Docker() {}

  /** What a command printed, on either stream. */
  record Result(boolean succeeded, String output) {}

  public static boolean answers() {
    return attempt(List.of("version")).succeeded();
  }

  static void requireEngine() {
    Result result = attempt(List.of("ps", "--quiet", "--last", "1"));
    if (!result.succeeded()) {
      throw new RunFailedException("this needs a running Docker engine: " + result.output());
    }
  }

  /** All the memory of the engine's machine. */
  static long memoryBytes() {
    return attempt(List.of("info", "--format={{.MemTotal}}"))
        .output()
        .lines()
        .filter(line -> line.matches("[1-9]\\d{0,17}"))
        .mapToLong(Long::parseLong)
        .findFirst()
        .orElse(Long.MAX_VALUE);
  }

  /** Whether containers run on this host's kernel. */
  static boolean sharesKernel() {
    return attempt(List.of("info", "--format={{.KernelVersion}}"))
        .output()
        .lines()
        .anyMatch(System.getProperty("os.version")::equals);
  }

  /**
   * Removes a run's containers and network, and says whether there were any. It goes on until it
   * has found none twice, since the engine may still act on a command that Ctrl-C cut short.
   */
  public static boolean removeRun(String runId) {
    String filter = "--filter=label=" + RUN_LABEL + "=" + runId;
    boolean found = false;
    String trouble = "";
    for (int pass = 0, emptyPasses = 0; pass < REMOVAL_PASSES; pass++) {
      Result containers = attempt(List.of("ps", "--all", "--quiet", filter));
      Result networks = attempt(List.of("network", "ls", "--quiet", filter));
      if (!containers.succeeded() || !networks.succeeded()) {
        trouble = containers.succeeded() ? networks.output() : containers.output();
      } else if (ids(containers).isEmpty() && ids(networks).isEmpty()) {
        if (++emptyPasses == 2) {
          return found;
        }
      } else {
        found = true;
        emptyPasses = 0;

        trouble =
            remove(List.of("rm", "--force", "--volumes"), containers)
                + remove(List.of("network", "rm"), networks);
      }
      LockSupport.parkNanos(REMOVAL_PAUSE_MS * Nanos.MILLISECOND);
    }
    throw new RunFailedException(
        "cannot remove run " + runId + "; try 'skymesh down --run " + runId + "': " + trouble);
  }

  /** Runs a command that must work, and gives what it printed. */
  static String call(List<String> arguments) {
    Result result = attempt(arguments);
    if (!result.succeeded()) {
      throw new RunFailedException(
          "docker " + arguments.getFirst() + " failed: " + result.output());
    }
    return result.output();
  }

  static String call(String... arguments) {
    return call(List.of(arguments));
  }

  static Result attempt(List<String> arguments) {
    try {
      Process process = start(arguments);
      String output =
          new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
      return new Result(process.onExit().join().exitValue() == 0, output);
    } catch (IOException e) {
      return new Result(false, "cannot run 'docker'; is it installed, and on PATH?");
    }
  }

  static Process start(List<String> arguments) throws IOException {
    Process process =
        new ProcessBuilder(Stream.concat(Stream.of("docker"), arguments.stream()).toList())
            .redirectErrorStream(true)
            .start();
    process.getOutputStream().close();
    return process;
  }

  private static String remove(List<String> command, Result listed) {
    List<String> ids = ids(listed);
    return ids.isEmpty()
        ? ""
        : attempt(Stream.concat(command.stream(), ids.stream()).toList()).output();
  }

  /** Warnings may be mixed in with the list. */
  private static List<String> ids(Result listed) {
    return listed.output().lines().filter(line -> line.matches("[0-9a-f]{12,64}")).toList();
  }
}
