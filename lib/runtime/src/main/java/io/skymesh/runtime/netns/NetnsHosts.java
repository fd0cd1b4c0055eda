package io.skymesh.runtime.netns;

import io.skymesh.core.BadInputException;
import io.skymesh.net.socket.Libc;
import io.skymesh.runtime.apps.NodeHosts;
import io.skymesh.runtime.host.UserLocale;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs commands in the namespaces of nodes.
 *
 * @param holders the pid of a process in each node's namespaces, by address
 */
public record NetnsHosts(List<Long> holders) implements NodeHosts {
  private static final String IN_FOLDER = "cd \"$1\" && shift && exec \"$@\"";

  @Override
  public Launch launch(ExecRequest request) {
    if (request.image() != null) {
      throw new BadInputException("an image needs a run in docker, and this one is in netns");
    }
    long holder = holders.get(request.node());
    List<String> command =
        new ArrayList<>(
            List.of("sh", "-c", IN_FOLDER, "sh", request.folder().toAbsolutePath().toString()));
    command.addAll(request.command());
    List<String> line = new ArrayList<>(List.of("setsid"));
    line.addAll(nsenterCommand(holder, "--net", "--mount", "--uts"));
    line.addAll(request.streams() == Streams.TERMINAL ? onOwnTerminal(command) : command);
    ProcessBuilder builder = new ProcessBuilder(line);
    UserLocale.restore(builder.environment());
    builder.environment().putAll(request.environment());
    // A node can reach only the mesh, so this host's proxy settings would make requests fail.
    builder.environment().keySet().removeIf(name -> name.matches("(?i)(https?|ftp|all)_proxy"));
    return Launch.of(builder, (nsenter, signal) -> signal(holder, nsenter, signal));
  }

  /**
   * Returns the start of a command line that enters a node's PID namespace and the other given
   * namespaces.
   */
  static List<String> nsenterCommand(long holder, String... namespaces) {
    List<String> line = new ArrayList<>(List.of("nsenter", "--target=" + holder, "--pid"));
    if (!namespace(ProcessHandle.current().pid(), "user").equals(namespace(holder, "user"))) {
      line.addAll(List.of("--user", "--preserve-credentials"));
    }
    line.addAll(List.of(namespaces));
    line.add("--");
    return line;
  }

  /**
   * Gives the command its own terminal through {@code script}, because job control does not work
   * across PID namespaces.
   */
  private static List<String> onOwnTerminal(List<String> command) {
    String shell = Objects.requireNonNullElse(System.getenv("SHELL"), "/bin/sh");
    String quoted =
        Stream.concat(Stream.of("env", "SHELL=" + shell), command.stream())
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(Collectors.joining(" ", "exec ", ""));
    return List.of(
        "env", "SHELL=/bin/sh", "script", "--quiet", "--return", "--command", quoted, "/dev/null");
  }

  /**
   * Signals the command and all that it started. A background process that was orphaned is not a
   * descendant any more, so such processes are found by their session.
   */
  private static void signal(long holder, Process nsenter, Signal signal) {
    Optional<Path> node = namespace(holder, "pid");
    Stream<ProcessHandle> session =
        ProcessHandle.allProcesses()
            .filter(process -> call("getsid", process.pid(), 0) == nsenter.pid())
            .filter(process -> node.isPresent() && namespace(process.pid(), "pid").equals(node));
    List<ProcessHandle> all =
        Stream.concat(nsenter.isAlive() ? nsenter.descendants() : Stream.empty(), session)
            .distinct()
            .toList();
    // If the command has not started yet, nsenter itself gets the signal.
    (all.isEmpty() && nsenter.isAlive() ? List.of(nsenter.toHandle()) : all)
        .forEach(process -> call("kill", process.pid(), signal.number));
  }

  /**
   * Identifies a namespace of a process. The result is empty if the process has ended or belongs to
   * another user.
   */
  private static Optional<Path> namespace(long pid, String kind) {
    try {
      return Optional.of(Files.readSymbolicLink(Path.of("/proc/" + pid + "/ns/" + kind)));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Calls a C function on a process, and returns -1 if the process has ended. */
  private static int call(String function, long pid, int argument) {
    try {
      return Libc.call(function, pid, argument);
    } catch (IOException e) {
      return -1;
    }
  }
}
