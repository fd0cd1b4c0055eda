package io.skymesh.cli.netns;

import io.skymesh.cli.apps.NodeHosts;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.Libc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs commands in nodes' namespaces.
 *
 * @param holders a process in each node's namespaces, by address
 */
public record NetnsHosts(List<Long> holders) implements NodeHosts {
  private static final String IN_FOLDER = "cd \"$1\" && shift && exec \"$@\"";

  @Override
  public Launch launch(Order order) {
    if (order.image() != null) {
      throw new BadInputException("an image needs a run in docker, and this one is in netns");
    }
    boolean terminal = order.streams() == Streams.TERMINAL;
    // nsenter stays as the command's parent, and must outlast a Ctrl-C that the command survives.
    List<String> line =
        new ArrayList<>(
            terminal
                ? List.of("sh", "-c", "trap '' INT QUIT; exec \"$@\"", "skymesh")
                : List.of("setsid"));
    line.addAll(enter(holders.get(order.node()), "--net", "--mount", "--uts"));
    if (terminal) {
      line.addAll(List.of("env", "--default-signal=INT,QUIT"));
    }
    line.addAll(
        List.of("sh", "-c", IN_FOLDER, "skymesh", order.folder().toAbsolutePath().toString()));
    line.addAll(order.command());
    ProcessBuilder builder = new ProcessBuilder(line);
    builder.environment().putAll(order.environment());
    // The mesh is all that a node can reach, so a proxy of this host's would only be in the way.
    builder.environment().keySet().removeIf(name -> name.matches("(?i)(https?|ftp|all)_proxy"));
    return new Launch(builder, NetnsHosts::signal);
  }

  /** The words that run a command among a node's processes, and in the given namespaces too. */
  static List<String> enter(long holder, String... namespaces) {
    List<String> line = new ArrayList<>(List.of("nsenter", "--target=" + holder, "--pid"));
    try {
      if (!userNamespace("self").equals(userNamespace(Long.toString(holder)))) {
        line.addAll(List.of("--user", "--preserve-credentials"));
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot enter the node's namespaces", e);
    }
    line.addAll(List.of(namespaces));
    line.add("--");
    return line;
  }

  private static Path userNamespace(String process) throws IOException {
    return Files.readSymbolicLink(Path.of("/proc", process, "ns/user"));
  }

  private static void signal(Process nsenter, Signal signal) {
    List<ProcessHandle> command = nsenter.descendants().toList();
    for (ProcessHandle process : command.isEmpty() ? List.of(nsenter.toHandle()) : command) {
      try {
        if (process.isAlive()) {
          Libc.call("kill", process.pid(), signal.number);
        }
      } catch (IOException _) {
        // It has just ended.
      }
    }
  }
}
