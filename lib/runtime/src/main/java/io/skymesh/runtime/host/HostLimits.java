package io.skymesh.runtime.host;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks that this host can hold a run, before the run creates anything. A limit that is hit during
 * a run would show only as lost packets or a dead process. A limit that cannot be read on this host
 * is not checked.
 */
public final class HostLimits {
  /**
   * Under external routing, a node in a chain has this many neighbours. A node in a denser network
   * has more.
   */
  public static final int NEIGHBOURS_PER_RELAY = 2;

  /** The smallest memory that a daemon in its own process has been seen to use. */
  private static final long DAEMON_BYTES = 25_000_000;

  /** A run needs about this many descriptors for event loops, listening sockets and files. */
  private static final int OTHER_DESCRIPTORS = 64;

  private static final String NEIGHBOUR_LIMIT = "net.ipv4.neigh.default.gc_thresh3";

  private final int nodes;
  private final List<String> violations = new ArrayList<>();

  public HostLimits(int nodes) {
    this.nodes = nodes;
  }

  /**
   * Returns the total memory of this host, or the limit of this process's cgroup if that is lower.
   */
  public static long ownMemoryBytes() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean os
        ? os.getTotalMemorySize()
        : Long.MAX_VALUE;
  }

  /** Checks the limit on open files in this process. */
  public HostLimits descriptors(int perNode) {
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean os) {
      int loops = 4 * Math.min(nodes, os.getAvailableProcessors());
      long needed =
          os.getOpenFileDescriptorCount() + (long) perNode * nodes + loops + OTHER_DESCRIPTORS;
      if (needed > os.getMaxFileDescriptorCount()) {
        violations.add(
            Text.format(
                "%,d open files, and the limit is %,d (raise it with 'ulimit -n')",
                needed, os.getMaxFileDescriptorCount()));
      }
    }
    return this;
  }

  /** Checks that a process for each node fits in the given total memory. */
  public HostLimits memory(long limitBytes) {
    return memory(nodes * DAEMON_BYTES, limitBytes, "of memory, and the limit is %,d MB");
  }

  /** Checks that a process for each node fits in the memory that is available on this host now. */
  public HostLimits freeMemory() {
    long freeBytes = number("/proc/meminfo", "MemAvailable:\\s*(\\d+) kB") * 1024;
    boolean named = violations.stream().anyMatch(text -> text.contains("of memory"));
    return freeBytes < 0 || named
        ? this
        : memory(nodes * DAEMON_BYTES, freeBytes, "of memory, and only %,d MB is available");
  }

  /** Checks that daemons in this process fit in Java's heap. */
  public HostLimits heap(long perNodeBytes) {
    return memory(
        nodes * perNodeBytes,
        Runtime.getRuntime().maxMemory(),
        "of memory, and Java's heap is limited to %,d MB (raise it with"
            + " SKYMESH_JAVA_OPTS=-Xmx...)");
  }

  /** Checks the size of the kernel's neighbour table, which all network namespaces share. */
  public HostLimits neighbours(int perNode) {
    long limit = number("/proc/sys/" + NEIGHBOUR_LIMIT.replace('.', '/'), "(\\d+)");
    if (limit >= 0 && (long) perNode * nodes > limit) {
      violations.add(
          Text.format(
              "%,d entries in the kernel's neighbour table, and the limit is %,d (raise the sysctl"
                  + " %s)",
              perNode * nodes, limit, NEIGHBOUR_LIMIT));
    }
    return this;
  }

  /** Fails if any check has found a limit too low, and names every such limit. */
  public void require() {
    if (!violations.isEmpty()) {
      throw new RunFailedException(
          Text.count(nodes, "node")
              + " need "
              + String.join("; and ", violations)
              + ". --runtime sim needs less");
    }
  }

  private HostLimits memory(long neededBytes, long limitBytes, String format) {
    if (neededBytes > limitBytes) {
      violations.add(
          Text.format("%,d MB " + format, neededBytes / 1_000_000, limitBytes / 1_000_000));
    }
    return this;
  }

  /** Returns the number in the first matching line of a file, or -1 if there is none. */
  private static long number(String file, String pattern) {
    try {
      return Files.readAllLines(Path.of(file)).stream()
          .map(Pattern.compile(pattern)::matcher)
          .filter(Matcher::matches)
          .mapToLong(match -> Long.parseLong(match.group(1)))
          .findFirst()
          .orElse(-1);
    } catch (IOException e) {
      return -1;
    }
  }
}
