package io.skymesh.runtime.netns;

import io.skymesh.core.RunFailedException;
import io.skymesh.net.socket.Sockets;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * One node's network, mount, UTS and PID namespaces. Without root, the node has a user namespace
 * too.
 *
 * <p>A shell is process 1 in these namespaces, and exits when its input is closed. The kernel then
 * kills every other process in them, so nothing is left even if the run is killed.
 */
final class NodeNamespace implements AutoCloseable {
  /**
   * The script of process 1. It ignores a failure to mount /proc and /sys, because some containers
   * forbid that and commands work without it.
   */
  private static final String INIT_SCRIPT =
      """
      mount -n --bind "$1" /etc/hosts && mount -n -t tmpfs -o mode=755 tmpfs /run || exit
      { mount -n -t proc proc /proc; mount -n -t sysfs sysfs /sys; hostname "$2" ||
        echo "$2" >/proc/sys/kernel/hostname || hostname "$(echo "n$2" | tr _ -)"; } 2>/dev/null
      echo ready
      cat >/dev/null
      exit
      """;

  private final Process process;
  private final long holder;

  /**
   * Creates the namespaces.
   *
   * @param unshareFlags the result of {@link #unshareFlags}
   */
  NodeNamespace(List<String> unshareFlags, Path hosts, String hostName) {
    List<String> command = unshare(unshareFlags);
    command.addAll(List.of("sh", "-c", INIT_SCRIPT, "skymesh", hosts.toString(), hostName));
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String answer = process.inputReader().readLine();
      if (!"ready".equals(answer)) {
        close();
        throw new RunFailedException(
            "cannot make the namespaces of "
                + hostName
                + ": "
                + answer
                + hint(String.valueOf(answer)));
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot make the namespaces of " + hostName, e);
    }
    holder = process.children().findFirst().orElseThrow().pid();
  }

  /** Returns the flags that {@code unshare} needs for this user. Root needs none. */
  static List<String> unshareFlags() {
    if (!Sockets.hasEpoll()) {
      throw new RunFailedException("the netns runtime needs 64-bit Linux; try --runtime docker");
    }
    String error = "";
    for (List<String> flags : List.of(List.<String>of(), List.of("--user", "--map-root-user"))) {
      List<String> command = unshare(flags);
      command.add("true");
      try {
        Process probe = new ProcessBuilder(command).redirectErrorStream(true).start();
        error = new String(probe.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        if (probe.onExit().join().exitValue() == 0) {
          return flags;
        }
      } catch (IOException e) {
        throw new RunFailedException("the netns runtime needs the tools of util-linux", e);
      }
    }
    throw new RunFailedException(
        "this user cannot make namespaces ("
            + error
            + "). Run as root, use --runtime docker, or allow user namespaces: see the sysctls"
            + " user.max_user_namespaces, kernel.unprivileged_userns_clone and"
            + " kernel.apparmor_restrict_unprivileged_userns");
  }

  /** Returns the pid of the process that keeps these namespaces alive. */
  long holder() {
    return holder;
  }

  boolean exists() {
    return process.isAlive();
  }

  @Override
  public void close() {
    try {
      process.getOutputStream().close();
    } catch (IOException e) {
      process.destroyForcibly();
    }
    process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join().destroyForcibly();
  }

  /**
   * Starts {@code unshare} in its own session, so that it does not get the terminal's Ctrl-C and
   * the run can shut it down in order.
   */
  private static List<String> unshare(List<String> unshareFlags) {
    List<String> command = new ArrayList<>(List.of("setsid", "unshare"));
    command.addAll(unshareFlags);
    command.addAll(List.of("--net", "--mount", "--uts", "--pid", "--fork", "--kill-child"));
    return command;
  }

  private static String hint(String error) {
    return error.contains("No space") ? "; see the sysctls user.max_*_namespaces" : "";
  }
}
