package io.skymesh.runtime.netns;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.apps.HostNames;
import io.skymesh.net.socket.Sockets;
import io.skymesh.node.NodeMain;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.host.Installation;
import io.skymesh.scenario.Scenario;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The namespaces and daemons of a run's nodes.
 *
 * <p>A daemon's TUN is in the node's network namespace, and its sockets are on this host's
 * loopback. Applications thus see the mesh and nothing else, and no bridge or neighbour table is
 * needed.
 */
final class NodeProcesses implements AutoCloseable {
  private static final int MAX_RESTARTS = 3;
  private static final int SIGNAL_STATUS_BASE = 128;

  private final List<String> ids;
  private final HostNames names;
  private final boolean ipv6;
  private final List<String> unshareFlags;
  private final InetSocketAddress controller;
  private final Progress progress;
  private final List<NodeNamespace> namespaces = new ArrayList<>();
  private final List<Process> daemons = new ArrayList<>();
  private final int[] restarts;

  NodeProcesses(
      Scenario scenario,
      List<String> unshareFlags,
      InetSocketAddress controller,
      Progress progress) {
    ids = scenario.ids();
    ipv6 = scenario.config().network().ip().ipv6();
    this.names = new HostNames(ids);
    this.unshareFlags = unshareFlags;
    this.controller = controller;
    this.progress = progress;
    restarts = new int[ids.size()];
  }

  /**
   * Returns the pid of a process in each node's namespaces, or null until every node has its
   * namespaces.
   */
  @Nullable List<Long> holders() {
    return namespaces.size() < ids.size()
        ? null
        : namespaces.stream().map(NodeNamespace::holder).toList();
  }

  /** Starts more nodes as others get ready, and restarts a daemon that was killed in mid-run. */
  void supervise(Status status) {
    int maxStarting = 2 * Runtime.getRuntime().availableProcessors();
    while (daemons.size() < Math.min(ids.size(), status.nodesReady() + maxStarting)) {
      namespaces.add(namespace(daemons.size()));
      daemons.add(daemon(daemons.size()));
    }
    for (int node = 0; node < daemons.size(); node++) {
      Process daemon = daemons.get(node);
      if (daemon.isAlive()) {
        continue;
      }
      if (status.phase() == Status.Phase.RUNNING
          && daemon.exitValue() > SIGNAL_STATUS_BASE
          && namespaces.get(node).exists()
          && restarts[node]++ < MAX_RESTARTS) {
        progress.note("skymesh: warning: restarting the daemon of node " + ids.get(node));
        daemons.set(node, daemon(node));
      } else if (status.phase() == Status.Phase.WAITING) {
        throw new RunFailedException(
            "the daemon of node "
                + ids.get(node)
                + " ended with status "
                + daemon.exitValue()
                + daemon
                    .inputReader()
                    .lines()
                    .reduce((_, last) -> last)
                    .map(s -> ": " + s)
                    .orElse(""));
      }
    }
  }

  @Override
  public void close() {
    namespaces.forEach(NodeNamespace::close);
    daemons.forEach(Process::destroyForcibly);
  }

  /**
   * Creates a node's namespaces. The hosts file can be deleted at once, because the bind mount
   * keeps its content.
   */
  private NodeNamespace namespace(int node) {
    try {
      Path hosts = Files.createTempFile("skymesh", ".hosts");
      try {
        Files.write(
            hosts,
            Stream.concat(
                    Stream.of("127.0.0.1 localhost", "::1 localhost"), names.lines(ipv6).stream())
                .toList());
        hosts.toFile().setReadable(true, false);
        return new NodeNamespace(unshareFlags, hosts, names.of(node));
      } finally {
        Files.delete(hosts);
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot write a temporary file", e);
    }
  }

  private Process daemon(int node) {
    long holder = namespaces.get(node).holder();
    List<String> line = new ArrayList<>(List.of("setsid"));
    line.addAll(NetnsHosts.nsenterCommand(holder));
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.add("@" + Installation.home().resolve("node.options"));
    // The heap is larger than a container's, because room for fast TCP matters more here than a few
    // megabytes.
    line.addAll(List.of("-Xms16m", "-Xmn6m"));
    line.addAll(
        List.of(
            "-cp",
            Installation.home().resolve("node-lib") + "/*",
            NodeMain.class.getName(),
            Sockets.format(controller),
            Integer.toString(node),
            "127.0.0.1:0",
            "--devices",
            "--namespace=/proc/" + holder + "/ns/net"));
    ProcessBuilder builder =
        new ProcessBuilder(line).redirectInput(new File("/dev/null")).redirectErrorStream(true);
    builder.environment().put("MALLOC_ARENA_MAX", "1");
    try {
      return builder.start();
    } catch (IOException e) {
      throw new RunFailedException("cannot start the daemon of node " + ids.get(node), e);
    }
  }
}
